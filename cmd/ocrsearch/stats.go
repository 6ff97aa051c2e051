package main

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/ocrsearch/ocrsearch"
)

func newStatsCommand() *cobra.Command {
	var (
		data   dataFlags
		asJSON bool
		worst  int
	)
	cmd := &cobra.Command{
		Use:   "stats --data DIR",
		Short: "Say what the archive holds",
		Example: `  ocrsearch stats --data archive --json
  ocrsearch stats --data archive --worst 20`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return data.use(cmd, func(ctx context.Context, archive *ocrsearch.Archive) error {
				if worst > 0 {
					return printWorst(ctx, cmd.OutOrStdout(), archive, worst, asJSON)
				}
				stats, err := archive.Stats(ctx)
				if err != nil {
					return err
				} else if asJSON {
					return printJSON(cmd.OutOrStdout(), stats)
				}
				return printTable(cmd.OutOrStdout(), statsRows(stats))
			})
		},
	}
	data.register(cmd)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	cmd.Flags().IntVar(&worst, "worst", 0, fmt.Sprint("list instead this `many` documents whose OCR looks worst, up to ", ocrsearch.MaxWorstDocuments))
	return cmd
}

func printWorst(ctx context.Context, w io.Writer, archive *ocrsearch.Archive, n int, asJSON bool) error {
	documents, err := archive.WorstDocuments(ctx, n)
	if err != nil {
		return err
	} else if asJSON {
		return printJSON(w, documents)
	}
	rows := [][]string{{"DOCUMENT", "ERROR RATE", "DATE", "TITLE"}}
	for _, d := range documents {
		rows = append(rows, []string{d.ID, fmt.Sprintf("%.0f%%", 100*d.ErrorRate), d.Date, d.Title})
	}
	return printTable(w, rows)
}

func statsRows(s ocrsearch.Stats) [][]string {
	comma := func(n int) string { return humanize.Comma(int64(n)) }
	size := func(n int64) string { return humanize.Bytes(uint64(n)) }
	rows := [][]string{
		{"Documents", comma(s.Documents)},
		{"Pages", fmt.Sprintf("%s, %s with an image", comma(s.Pages), comma(s.Images))},
		{"Characters", humanize.Comma(s.Characters)},
	}
	add := func(when bool, name, format string, args ...any) {
		if when {
			rows = append(rows, []string{name, strings.TrimSpace(fmt.Sprintf(format, args...))})
		}
	}
	add(s.Mining.ErrorRate > 0, "Error rate", "%.1f%% of characters, estimated", 100*s.Mining.ErrorRate)
	add(!s.Mining.Time.IsZero(), "Mined", "%s and %s from %s, %s", counted(s.Mining.Variants, "variant"),
		counted(s.Mining.Confusions, "confusion"), counted(s.Mining.Documents, "document"), localTime(s.Mining.Time))
	add(s.Mining.Sampled > 0 && s.Mining.Sampled < 1, "Sampled", "%.0f%% of the archive, to fit in memory", 100*s.Mining.Sampled)
	add(s.CleanLines > 0, "Clean text", "%s", counted(s.CleanLines, "line"))
	add(true, "Decisions", "%s accepted, %s rejected", comma(s.AcceptedVariants), comma(s.RejectedVariants))
	add(true, "Corrections", "%s in %s", comma(s.Corrections), counted(s.CorrectedDocuments, "document"))
	add(s.StaleCorrections > 0, "Stale", "%s; see 'ocrsearch stale list'", counted(s.StaleCorrections, "correction"))
	add(true, "Proposals", "%s waiting", comma(s.WaitingProposals))
	add(true, "Staff", "%s, %s", counted(s.Accounts, "account"), counted(s.Tokens, "token"))
	add(true, "Engine", "%s %s", s.Engine, s.EngineURL)
	add(true, "On disk", "store %s (format %d), index %s, model %s", size(s.StoreBytes), s.Format, size(s.IndexBytes), size(s.ModelBytes))
	add(s.Unfinished, "Unfinished", "an import is under way, or was interrupted: run it again to finish it")
	return rows
}
