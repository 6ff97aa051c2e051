package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/ocrsearch/ocrsearch"
)

// listing is what differs between the commands that list something from an archive.
type listing[T any] struct {
	header []string
	// none is said on standard error when there is nothing to list.
	none string
	// fetch also gives the number there would be with no limit.
	fetch func(ctx context.Context, archive *ocrsearch.Archive, args []string) (items []T, total int, err error)
	row   func(T) []string
}

// newListCommand makes cmd print a listing, as a table or as JSON.
func newListCommand[T any](cmd *cobra.Command, l listing[T]) *cobra.Command {
	var data dataFlags
	data.register(cmd)
	asJSON := cmd.Flags().Bool("json", false, "print JSON")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return data.use(cmd, func(ctx context.Context, archive *ocrsearch.Archive) error {
			items, total, err := l.fetch(ctx, archive, args)
			if err != nil {
				return err
			}
			if total > len(items) {
				defer func() {
					_, _ = fmt.Fprintf(cmd.ErrOrStderr(), "%d of %d shown; --limit 0 shows all.\n", len(items), total)
				}()
			}
			if *asJSON {
				return printJSON(cmd.OutOrStdout(), append([]T{}, items...))
			} else if len(items) == 0 {
				_, err := fmt.Fprintln(cmd.ErrOrStderr(), l.none)
				return err
			}
			rows := [][]string{l.header}
			for _, item := range items {
				rows = append(rows, l.row(item))
			}
			return printTable(cmd.OutOrStdout(), rows)
		})
	}
	return cmd
}
