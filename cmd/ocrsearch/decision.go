package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/internal/input"
)

func newDecisionCommand() *cobra.Command {
	return withSubcommands(&cobra.Command{
		Use:     "decision",
		Aliases: []string{"decisions"},
		Short:   "Accept or reject variants; a decision outranks mining",
		Example: `  ocrsearch decision reject --data archive 中日关系 中苏关系
  ocrsearch decision export --data archive > decisions.csv`,
	},
		newVerdictCommand("accept", "Always search these variants for a term", ocrsearch.Accepted),
		newVerdictCommand("add", "Add variants that mining did not find; the same as accept", ocrsearch.Accepted),
		newVerdictCommand("reject", "Never search these variants for a term", ocrsearch.Rejected),
		newVerdictCommand("clear", "Take decisions back, and leave the variants to mining", ocrsearch.Undecided),
		newSwapCommand(), newDecisionListCommand(), newDecisionExportCommand(), newDecisionImportCommand(),
	)
}

func newVerdictCommand(verb, short string, verdict ocrsearch.Verdict) *cobra.Command {
	var data dataFlags
	cmd := &cobra.Command{
		Use:     verb + " --data DIR TERM VARIANT...",
		Short:   short,
		Example: "  ocrsearch decision " + verb + " --data archive 解放台湾 解放台渴",
		Args:    cobra.MinimumNArgs(2),
	}
	data.register(cmd)
	author := registerAuthor(cmd)
	note := cmd.Flags().String("note", "", "`text` that says why, for those who come later")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		var decisions []ocrsearch.Decision
		for _, variant := range args[1:] {
			d := ocrsearch.Decision{Term: args[0], Variant: variant, Verdict: verdict, Note: *note}
			if err := d.Validate(); err != nil {
				return wrongCall("%w", err)
			}
			decisions = append(decisions, d)
		}
		return data.change(cmd, func(ctx context.Context, archive *ocrsearch.Archive) (ocrsearch.Action, error) {
			return archive.Decide(ctx, *author, decisions...)
		})
	}
	return cmd
}

func newSwapCommand() *cobra.Command {
	var data dataFlags
	cmd := &cobra.Command{
		Use:     "swap --data DIR TERM VARIANT",
		Short:   "Swap the centre: the variant is the real term, and the term its misreading",
		Example: "  ocrsearch decision swap --data archive 解放台渴 解放台湾",
		Args:    cobra.ExactArgs(2),
	}
	data.register(cmd)
	author := registerAuthor(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return data.change(cmd, func(ctx context.Context, archive *ocrsearch.Archive) (ocrsearch.Action, error) {
			return archive.SwapCentre(ctx, *author, args[0], args[1])
		})
	}
	return cmd
}

func newDecisionListCommand() *cobra.Command {
	return newListCommand(&cobra.Command{
		Use:     "list --data DIR [TERM]",
		Short:   "List the decisions in force",
		Example: "  ocrsearch decision list --data archive 解放台湾",
		Args:    cobra.MaximumNArgs(1),
	}, listing[ocrsearch.Decision]{
		header: []string{"TERM", "VARIANT", "VERDICT", "AUTHOR", "TIME", "ENTRY", "NOTE"},
		none:   "There is no such decision.",
		fetch: func(ctx context.Context, archive *ocrsearch.Archive, args []string) ([]ocrsearch.Decision, int, error) {
			decisions, err := archive.Decisions(ctx)
			if len(args) > 0 {
				sought, _ := ocrsearch.Decision{Term: args[0]}.Folded()
				decisions = slices.DeleteFunc(decisions, func(d ocrsearch.Decision) bool {
					term, _ := d.Folded()
					return term != sought
				})
			}
			return decisions, len(decisions), err
		},
		row: func(d ocrsearch.Decision) []string {
			return []string{d.Term, d.Variant, string(d.Verdict), d.Author, localTime(d.Time), fmt.Sprint(d.Action), d.Note}
		},
	})
}

func newDecisionExportCommand() *cobra.Command {
	var data dataFlags
	cmd := &cobra.Command{
		Use:     "export --data DIR",
		Short:   "Print the decisions as CSV, for a spreadsheet or another archive",
		Example: "  ocrsearch decision export --data archive > decisions.csv",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return data.use(cmd, func(ctx context.Context, archive *ocrsearch.Archive) error {
				return archive.ExportDecisions(ctx, cmd.OutOrStdout())
			})
		},
	}
	data.register(cmd)
	return cmd
}

func newDecisionImportCommand() *cobra.Command {
	var data dataFlags
	cmd := &cobra.Command{
		Use:   "import --data DIR FILE",
		Short: "Read decisions from a sheet",
		Long: `Read decisions from a CSV or TSV sheet with the columns term, variant and verdict, and perhaps
note, author and time. They are stored as one entry of the log, or not at all if a row is at fault.`,
		Example: "  ocrsearch decision import --data archive decisions.csv",
		Args:    cobra.ExactArgs(1),
	}
	data.register(cmd)
	author := registerAuthor(cmd)
	encoding := cmd.Flags().String("encoding", "", "the file's encoding, by `name` (default: detected)")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := input.CheckEncoding(*encoding); err != nil {
			return wrongCall("%w", err)
		}
		return data.change(cmd, func(ctx context.Context, archive *ocrsearch.Archive) (ocrsearch.Action, error) {
			if args[0] == "-" {
				return archive.ImportDecisions(ctx, *author, "standard input", cmd.InOrStdin(), *encoding)
			}
			file, err := os.Open(args[0])
			if err != nil {
				return ocrsearch.Action{}, fmt.Errorf("%s: %w", args[0], input.Explain(err))
			}
			action, err := archive.ImportDecisions(ctx, *author, args[0], file, *encoding)
			return action, errors.Join(err, file.Close())
		})
	}
	return cmd
}
