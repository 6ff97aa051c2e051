package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ocrsearch/ocrsearch"
)

func newVariantsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "variants --data DIR [TERM]",
		Short: "List the misreadings of a term, or all that were mined",
		Long: `List misreadings, those with the most pages at stake first: MISSED, weighed by the probability.
The first nine columns are Tseng's:

  TERM, PAGES      a term, and the pages that hold it
  VARIANT, PAGES   a misreading, and the pages that hold it
  MEANT, READ      where the two differ
  PAIRS            the mined pairs of terms that differ in the same way
  MISSED           the pages that hold the variant and not the term
  ALL MISSED       the pages that hold any of the term's variants and not the term

Then come what found the variant, the model's probability, and the staff's decision.`,
		Example: `  ocrsearch variants --data archive 解放台湾
  ocrsearch variants --data archive --status undecided --tsv > queue.tsv`,
	}
	status := cmd.Flags().String("status", "all", "list `all`, or only the undecided, accepted or rejected")
	_ = cmd.RegisterFlagCompletionFunc("status", cobra.FixedCompletions([]string{"all", "undecided", "accepted", "rejected"}, cobra.ShellCompDirectiveNoFileComp))
	dropped := cmd.Flags().Bool("dropped", false, "also list the pairs that mining struck out as real words")
	type row = ocrsearch.Variant
	return newMinedCommand(cmd, minedTable[row]{
		none: "There is no such variant.",
		fetch: func(ctx context.Context, archive *ocrsearch.Archive, term string, offset, limit int) ([]row, int, error) {
			status := ocrsearch.VariantStatus(strings.ToLower(*status))
			return archive.Variants(ctx, ocrsearch.VariantQuery{Term: term, Status: status, Dropped: *dropped, Offset: offset, Limit: limit})
		},
		columns: []minedColumn[row]{
			{"TERM", "term", func(v row) any { return v.Term }},
			{"PAGES", "term_documents", func(v row) any { return v.TermDocuments }},
			{"VARIANT", "variant", func(v row) any { return v.Variant }},
			{"PAGES", "variant_documents", func(v row) any { return v.VariantDocuments }},
			{"MEANT", "meant", func(v row) any { return v.Meant }},
			{"READ", "read", func(v row) any { return v.Read }},
			{"PAIRS", "pairs", func(v row) any { return v.Pairs }},
			{"MISSED", "missed", func(v row) any { return v.Missed }},
			{"ALL MISSED", "term_missed", func(v row) any { return v.TermMissed }},
			{"SOURCE", "source", func(v row) any { return v.Source }},
			{"PROBABILITY", "probability", variantProbability},
			{"DECISION", "decision", variantDecision},
		},
	})
}

func variantProbability(v ocrsearch.Variant) any {
	if v.Probability == 0 {
		return ""
	}
	// No guess is certain, so none is shown as 1.00.
	return fmt.Sprintf("%.2f", min(v.Probability, 0.99))
}

func variantDecision(v ocrsearch.Variant) any {
	switch {
	case v.Decision != nil:
		return v.Decision.Verdict
	case v.Dropped != "":
		return "dropped: " + v.Dropped
	}
	return ""
}
