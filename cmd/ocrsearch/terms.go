package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ocrsearch/ocrsearch"
)

func newTermsCommand() *cobra.Command {
	var (
		data   dataFlags
		limit  int
		asJSON bool
	)
	cmd := &cobra.Command{
		Use:     "terms PREFIX",
		Short:   "List the archive's terms that begin with a prefix, as the search box does",
		Example: "  ocrsearch terms --data archive 铁路",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if limit < 1 {
				return wrongCall("--limit %d: give the number of terms wanted", limit)
			}
			return data.use(cmd, func(ctx context.Context, archive *ocrsearch.Archive) error {
				completions, err := archive.Complete(ctx, strings.Join(args, " "), limit)
				if err != nil {
					return blameCall(err)
				} else if asJSON {
					return printJSON(cmd.OutOrStdout(), completions)
				}
				for _, c := range completions {
					if _, err := fmt.Fprintf(cmd.OutOrStdout(), "%s\t%d\n", printable(c.Query), c.Count); err != nil {
						return err
					}
				}
				return nil
			})
		},
	}
	data.register(cmd)
	cmd.Flags().IntVar(&limit, "limit", ocrsearch.DefaultLimit, "list this `many` terms, up to 50")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}
