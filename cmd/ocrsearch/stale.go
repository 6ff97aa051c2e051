package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/ocrsearch/ocrsearch"
)

func newStaleCommand() *cobra.Command {
	return withSubcommands(&cobra.Command{
		Use:   "stale",
		Short: "Review corrections whose OCR changed in a later import",
		Long: `A correction follows its text through a new import. If the OCR under it has changed, it is kept
but not applied, and listed here until someone has looked at it.`,
		Example: "  ocrsearch stale list --data archive",
	}, newStaleListCommand(), newStaleDismissCommand())
}

type staleCorrection struct {
	Document string `json:"document"`
	ocrsearch.Correction
}

func newStaleListCommand() *cobra.Command {
	return newListCommand(&cobra.Command{
		Use:     "list --data DIR",
		Short:   "List the stale corrections",
		Example: "  ocrsearch stale list --data archive --json",
		Args:    cobra.NoArgs,
	}, listing[staleCorrection]{
		header: []string{"DOCUMENT", "AUTHOR", "TIME", "ENTRY", "CORRECTION"},
		none:   "No correction is stale.",
		fetch: func(ctx context.Context, archive *ocrsearch.Archive, _ []string) (stale []staleCorrection, total int, err error) {
			ids, err := archive.StaleDocuments(ctx)
			for _, id := range ids {
				record, err := archive.Document(ctx, id)
				if err != nil {
					return nil, 0, err
				}
				for _, c := range record.Stale {
					stale = append(stale, staleCorrection{id, c})
				}
			}
			return stale, len(stale), err
		},
		row: func(c staleCorrection) []string {
			return []string{c.Document, c.Author, localTime(c.Time), fmt.Sprint(c.Action), c.Original + " → " + c.Text}
		},
	})
}

func newStaleDismissCommand() *cobra.Command {
	var data dataFlags
	cmd := &cobra.Command{
		Use:     "dismiss --data DIR ID...",
		Short:   "Stop listing these documents' stale corrections",
		Example: "  ocrsearch stale dismiss --data archive page-0017",
		Args:    cobra.MinimumNArgs(1),
	}
	data.register(cmd)
	author := registerAuthor(cmd)
	cmd.RunE = func(cmd *cobra.Command, ids []string) error {
		return data.change(cmd, func(ctx context.Context, archive *ocrsearch.Archive) (ocrsearch.Action, error) {
			return archive.DismissStale(ctx, *author, ids...)
		})
	}
	return cmd
}
