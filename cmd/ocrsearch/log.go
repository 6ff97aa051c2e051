package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ocrsearch/ocrsearch"
)

const actionKinds = "import, delete, purge, correct, decide, dismiss, account, undo, redo"

func newLogCommand() *cobra.Command {
	var query ocrsearch.LogQuery
	cmd := &cobra.Command{
		Use:   "log --data DIR",
		Short: "Show who did what, newest first",
		Example: `  ocrsearch log --data archive
  ocrsearch log --data archive --kind correct --document page-0017`,
		Args: cobra.NoArgs,
	}
	cmd.Flags().StringVar(&query.Author, "author", "", "only what was done under this `name`")
	cmd.Flags().StringVar((*string)(&query.Kind), "kind", "", "only one `kind`: "+actionKinds)
	cmd.Flags().StringVar(&query.Document, "document", "", "only the corrections and deletion of the document with this `id`")
	cmd.Flags().IntVar(&query.Limit, "limit", 50, "the most entries to show; 0 shows all")
	cmd.PreRunE = func(*cobra.Command, []string) error {
		if query.Kind != "" && !slices.Contains(strings.Split(actionKinds, ", "), string(query.Kind)) {
			return wrongCall("unknown kind %q; use one of %s", query.Kind, actionKinds)
		}
		return nil
	}
	return newListCommand(cmd, listing[ocrsearch.Action]{
		header: []string{"ENTRY", "TIME", "AUTHOR", "KIND", "WHAT"},
		none:   "The log has no such entry.",
		fetch: func(ctx context.Context, archive *ocrsearch.Archive, _ []string) ([]ocrsearch.Action, int, error) {
			return archive.Log(ctx, query)
		},
		row: func(a ocrsearch.Action) []string {
			if a.UndoneBy != 0 {
				a.Summary += fmt.Sprintf(" [undone by %d]", a.UndoneBy)
			}
			return []string{fmt.Sprint(a.ID), localTime(a.Time), a.Author, string(a.Kind), a.Summary}
		},
	})
}
