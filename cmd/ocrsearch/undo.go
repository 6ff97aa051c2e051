package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/ocrsearch/ocrsearch"
)

func newUndoCommand() *cobra.Command {
	var data dataFlags
	cmd := &cobra.Command{
		Use:   "undo --data DIR ENTRY",
		Short: "Take back an entry of the log",
		Long: `Take back a batch of corrections or decisions, a dismissal or a deletion, by its number in
'ocrsearch log'. Later work stands. Undoing an undo does the entry again.`,
		Example: "  ocrsearch undo --data archive 42",
		Args:    cobra.ExactArgs(1),
	}
	data.register(cmd)
	author := registerAuthor(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		entries, err := parseNumbers(args, "a log entry; 'ocrsearch log' shows them")
		if err != nil {
			return err
		}
		return data.change(cmd, func(ctx context.Context, archive *ocrsearch.Archive) (ocrsearch.Action, error) {
			return archive.Undo(ctx, *author, entries[0])
		})
	}
	return cmd
}
