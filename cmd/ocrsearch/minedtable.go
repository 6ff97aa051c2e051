package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ocrsearch/ocrsearch"
)

// minedColumn is a column of a mined table: its heading for people, and its name for scripts.
type minedColumn[T any] struct {
	heading, name string
	value         func(T) any
}

// minedTable is what differs between the commands that print something mined.
type minedTable[T any] struct {
	columns []minedColumn[T]
	none    string
	fetch   func(ctx context.Context, archive *ocrsearch.Archive, sought string, offset, limit int) (rows []T, total int, err error)
}

// tableRows is how much of a long table a person is shown unasked. A script is given all of it.
const tableRows = 50

// newMinedCommand makes cmd print a mined table as a table, TSV or JSON.
func newMinedCommand[T any](cmd *cobra.Command, table minedTable[T]) *cobra.Command {
	var data dataFlags
	data.register(cmd)
	format := cmd.Flags().String("format", "table", "print a `table`, tsv or json")
	asJSON := cmd.Flags().Bool("json", false, "the same as --format json")
	asTSV := cmd.Flags().Bool("tsv", false, "the same as --format tsv")
	_ = cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions([]string{"table", "tsv", "json"}, cobra.ShellCompDirectiveNoFileComp))
	cmd.MarkFlagsMutuallyExclusive("format", "json", "tsv")
	limit := cmd.Flags().Int("limit", 0, fmt.Sprintf("print at most `n` rows; 0 is all (default %d in a table, all in TSV and JSON)", tableRows))
	offset := cmd.Flags().Int("offset", 0, "skip the first `n` rows")
	cmd.Args = cobra.MaximumNArgs(1)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch *format = strings.ToLower(*format); {
		case *asJSON:
			*format = "json"
		case *asTSV:
			*format = "tsv"
		case *format == "table" && !cmd.Flags().Changed("limit"):
			*limit = tableRows
		case *format != "table" && *format != "tsv" && *format != "json":
			return wrongCall("unknown format %q: use table, tsv or json", *format)
		}
		return data.use(cmd, func(ctx context.Context, archive *ocrsearch.Archive) error {
			rows, total, err := table.fetch(ctx, archive, strings.Join(args, ""), *offset, *limit)
			if errors.Is(err, ocrsearch.ErrInvalid) {
				return wrongCall("%w", err)
			} else if err != nil {
				return err
			}
			err = table.print(cmd.OutOrStdout(), *format, rows)
			if total == 0 {
				fmt.Fprintln(cmd.ErrOrStderr(), table.none)
			} else if len(rows) < total {
				fmt.Fprintf(cmd.ErrOrStderr(), "%d of %d shown; --limit 0 shows all.\n", len(rows), total)
			}
			return err
		})
	}
	return cmd
}

func (t minedTable[T]) print(w io.Writer, format string, rows []T) error {
	if format == "json" {
		return printJSON(w, rows)
	} else if format == "table" && len(rows) == 0 {
		return nil
	}
	cells := make([][]string, 1+len(rows))
	for _, column := range t.columns {
		if format == "tsv" {
			cells[0] = append(cells[0], column.name)
		} else {
			cells[0] = append(cells[0], column.heading)
		}
		for i, row := range rows {
			cells[i+1] = append(cells[i+1], fmt.Sprint(column.value(row)))
		}
	}
	if format == "table" {
		return printTable(w, cells)
	}
	// Folded text has no tabs, quotes or signs that a spreadsheet would take for a formula.
	var out strings.Builder
	for _, row := range cells {
		out.WriteString(strings.Join(row, "\t") + "\n")
	}
	_, err := io.WriteString(w, out.String())
	return err
}
