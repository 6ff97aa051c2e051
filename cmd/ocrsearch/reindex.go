package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/ocrsearch/ocrsearch"
)

func newReindexCommand() *cobra.Command {
	var data dataFlags
	cmd := &cobra.Command{
		Use:   "reindex --data DIR",
		Short: "Build the index again from the store",
		Long: `Build a new index from the store, and put it in place of the old one. Search goes on meanwhile.
With --engine, this moves the index; restart a running server afterwards.`,
		Example: `  ocrsearch reindex --data archive
  ocrsearch reindex --data archive --engine opensearch --engine-url https://search.example.org:9200`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return data.use(cmd, func(ctx context.Context, archive *ocrsearch.Archive) error {
				if err := archive.Reindex(ctx); err != nil {
					return err
				}
				stats, err := archive.Stats(ctx)
				if err == nil {
					_, err = fmt.Fprintf(cmd.OutOrStdout(), "Indexed %s in %s.\n", counted(stats.Documents, "document"), stats.Engine)
				}
				return err
			})
		},
	}
	data.register(cmd)
	data.registerEngine(cmd)
	return cmd
}
