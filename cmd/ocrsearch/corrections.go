package main

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/internal/input"
)

func newCorrectionsCommand() *cobra.Command {
	return withSubcommands(&cobra.Command{
		Use:   "corrections",
		Short: "Propose corrections for a whole archive, and apply them as a batch",
		Long: `Propose corrections for a whole archive, and apply them as a batch.

Corrections are a layer: the OCR is never overwritten, and search covers both texts. 'ocrsearch undo'
takes a batch back, and 'ocrsearch export' writes the corrected text.`,
		Example: `  ocrsearch corrections propose --data archive
  ocrsearch corrections apply --data archive --above 0.9`,
	}, newProposeCommand(), newApplyCommand())
}

// selectionFlags choose among the proposed corrections.
type selectionFlags struct {
	query     ocrsearch.CorrectionQuery
	confusion string
}

func (f *selectionFlags) register(cmd *cobra.Command) {
	cmd.Flags().Float64Var(&f.query.MinConfidence, "above", 0, "only those with at least this `confidence`, from 0 to 1")
	cmd.Flags().StringVar(&f.confusion, "confusion", "", "only those of one confusion, given as `READ=MEANT`: 渴=湾, 台渴=台湾, li=h")
}

func (f *selectionFlags) settle() error {
	if !(f.query.MinConfidence >= 0 && f.query.MinConfidence <= 1) {
		return wrongCall("--above %v: give a confidence from 0 to 1, such as 0.9", f.query.MinConfidence)
	} else if f.query.Limit < 0 {
		return wrongCall("--limit %d: give a number of corrections, or 0 for all", f.query.Limit)
	}
	read, meant, parted := strings.Cut(strings.NewReplacer("＝", "=", "→", "=").Replace(f.confusion), "=")
	if f.confusion != "" && (!parted || read == meant) {
		return wrongCall("--confusion %s: give what was read and what was meant, as in 渴=湾", printable(f.confusion))
	}
	f.query.Read, f.query.Meant = read, meant
	return nil
}

func newProposeCommand() *cobra.Command {
	var data dataFlags
	var selection selectionFlags
	cmd := &cobra.Command{
		Use:   "propose --data DIR",
		Short: "List proposed corrections, surest first, and change nothing",
		Example: `  ocrsearch corrections propose --data archive --confusion 渴=湾
  ocrsearch corrections propose --data archive --above 0.5 --limit 0 --json > proposed.jsonl`,
		Args: cobra.NoArgs,
	}
	data.register(cmd)
	selection.register(cmd)
	cmd.Flags().IntVar(&selection.query.Limit, "limit", 50, "list this `many`, or 0 for all")
	asJSON := cmd.Flags().Bool("json", false, "print JSON Lines, which apply reads")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if err := selection.settle(); err != nil {
			return err
		}
		return data.use(cmd, func(ctx context.Context, archive *ocrsearch.Archive) error {
			places, total, err := archive.FindCorrections(ctx, selection.query)
			if err != nil {
				return err
			}
			err = printPlaces(cmd, places, *asJSON)
			if total > len(places) {
				fmt.Fprintf(cmd.ErrOrStderr(), "%d of %d shown; --limit 0 shows all.\n", len(places), total)
			} else if total == 0 {
				fmt.Fprintln(cmd.ErrOrStderr(), "No corrections to propose.")
			}
			return err
		})
	}
	return cmd
}

func printPlaces(cmd *cobra.Command, places []ocrsearch.Place, asJSON bool) error {
	if asJSON || len(places) == 0 {
		out := bufio.NewWriter(cmd.OutOrStdout())
		encoder := json.NewEncoder(out)
		encoder.SetEscapeHTML(false)
		for _, place := range places {
			if err := encoder.Encode(place); err != nil {
				return err
			}
		}
		return out.Flush()
	}
	rows := [][]string{{"DOCUMENT", "CONFIDENCE", "READ", "MEANT", "WHY", "PLACE"}}
	for _, p := range places {
		rows = append(rows, []string{p.Document, fmt.Sprintf("%.3f", p.Confidence), p.From, p.To, p.Rule, p.Before + "[" + p.From + "]" + p.After})
	}
	return printTable(cmd.OutOrStdout(), rows)
}

func newApplyCommand() *cobra.Command {
	var data dataFlags
	var selection selectionFlags
	cmd := &cobra.Command{
		Use:   "apply --data DIR (--above CONFIDENCE | --confusion READ=MEANT | FILE)",
		Short: "Apply proposed corrections as one batch, which undo takes back",
		Long: `Apply proposed corrections as one batch, which 'ocrsearch undo' takes back.

Choose them by confidence, by confusion or by both; or give the lines that you kept of 'propose
--json'. What staff have corrected is left alone.`,
		Example: `  ocrsearch corrections apply --data archive --above 0.9
  ocrsearch corrections apply --data archive --confusion 渴=湾
  ocrsearch corrections apply --data archive proposed.jsonl`,
		Args: cobra.MaximumNArgs(1),
	}
	data.register(cmd)
	selection.register(cmd)
	author := registerAuthor(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		if chosen := cmd.Flags().Changed("above") || selection.confusion != ""; chosen == (len(args) > 0) {
			return wrongCall("choose the corrections either with --above and --confusion, or with a file")
		} else if err := cmp.Or(selection.settle(), data.settle(cmd)); err != nil {
			return err
		}
		var places []ocrsearch.Place
		if len(args) > 0 {
			if places, err = readPlaces(cmd, args[0]); err != nil {
				return err
			}
		}
		return data.change(cmd, func(ctx context.Context, archive *ocrsearch.Archive) (action ocrsearch.Action, err error) {
			if len(args) == 0 {
				if places, err = chosenPlaces(ctx, archive, selection.query); err != nil {
					return action, err
				}
			}
			if action, err = archive.ApplyCorrections(ctx, *author, places); err == nil && action.Count < len(places) {
				fmt.Fprintf(cmd.ErrOrStderr(), "%s left out: corrected before, or the document has changed since they were proposed.\n", counted(len(places)-action.Count, "correction"))
			}
			return action, err
		})
	}
	return cmd
}

// chosenPlaces leaves out the places where the confusion is only second best: nobody has looked at them.
func chosenPlaces(ctx context.Context, archive *ocrsearch.Archive, query ocrsearch.CorrectionQuery) ([]ocrsearch.Place, error) {
	places, _, err := archive.FindCorrections(ctx, query)
	best := places[:0]
	for _, p := range places {
		if len(p.Alternatives) == 0 || p.Alternatives[0].Confidence <= p.Confidence {
			best = append(best, p)
		}
	}
	return best, err
}

// readPlaces reads the whole file before anything is stored, so that a bad line changes nothing.
func readPlaces(cmd *cobra.Command, path string) (places []ocrsearch.Place, err error) {
	file, err := input.Open(path, cmd.InOrStdin(), "")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	for line, err := range file.Lines() {
		if err != nil {
			return nil, err
		} else if strings.TrimSpace(line.Text()) == "" {
			continue
		}
		var place ocrsearch.Place
		// With no revision, nothing would tell that the span is of an older text.
		if err := json.Unmarshal(line.Bytes, &place); err != nil || place.Document == "" || place.Revision == 0 {
			return nil, file.Errorf(line.Number, "not a proposed correction; give lines as 'ocrsearch corrections propose --json' prints them. Nothing was applied")
		}
		places = append(places, place)
	}
	return places, nil
}
