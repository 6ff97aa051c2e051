package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/ocrsearch/ocrsearch"
)

func newDeleteCommand() *cobra.Command {
	var (
		data  dataFlags
		purge bool
	)
	cmd := &cobra.Command{
		Use:   "delete --data DIR ID...",
		Short: "Take documents out of the archive",
		Long: `Take documents out of the archive: all that are named, or none if an id is unknown.
They are kept out of sight, so 'undo' brings them back, unless --purge is given.`,
		Example: "  ocrsearch delete --data archive page-0017 page-0018",
		Args:    cobra.MinimumNArgs(1),
	}
	data.register(cmd)
	author := registerAuthor(cmd)
	cmd.Flags().BoolVar(&purge, "purge", false, "erase their text, images and corrections for good")
	cmd.RunE = func(cmd *cobra.Command, ids []string) error {
		return data.change(cmd, func(ctx context.Context, archive *ocrsearch.Archive) (ocrsearch.Action, error) {
			if purge {
				return archive.Purge(ctx, *author, ids...)
			}
			return archive.Delete(ctx, *author, ids...)
		})
	}
	return cmd
}
