package main

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ocrsearch/ocrsearch"
)

func newConfusionsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "confusions --data DIR [CHARACTER]",
		Short: "List what this archive's OCR reads for what",
		Long: `List the confusion table, the commonest first.

  MEANT, READ   what was printed, and what the engine read; blank for what it added or lost
  COUNT         the estimated number of places where it happened
  PAIRS         the mined pairs of terms that differ so, which is Tseng's count`,
		Example: `  ocrsearch confusions --data archive
  ocrsearch confusions --data archive --json 湾`,
	}
	byPairs := cmd.Flags().Bool("by-pairs", false, "order by PAIRS, as Tseng's table is")
	type row = ocrsearch.Confusion
	return newMinedCommand(cmd, minedTable[row]{
		none: "No such confusion was mined.",
		fetch: func(ctx context.Context, archive *ocrsearch.Archive, character string, offset, limit int) ([]row, int, error) {
			return archive.Confusions(ctx, ocrsearch.ConfusionQuery{Character: character, ByPairs: *byPairs, Offset: offset, Limit: limit})
		},
		columns: []minedColumn[row]{
			{"MEANT", "meant", func(c row) any { return c.Meant }},
			{"READ", "read", func(c row) any { return c.Read }},
			{"COUNT", "count", func(c row) any { return c.Count }},
			{"PAIRS", "pairs", func(c row) any { return c.Pairs }},
			{"EXAMPLES", "examples", confusionExamples},
		},
	})
}

func confusionExamples(c ocrsearch.Confusion) any {
	var examples []string
	for _, pair := range c.Examples {
		examples = append(examples, pair.Term+" > "+pair.Variant)
	}
	return strings.Join(examples, ", ")
}
