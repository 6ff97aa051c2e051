package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/indexer/format"
	"github.com/ocrsearch/ocrsearch/internal/fit"
	"github.com/ocrsearch/ocrsearch/ocr"
)

type fitCommand struct {
	data                     dataFlags
	ocr, truth               []string
	out, use, note, encoding string
	forget                   bool
}

func newFitCommand() *cobra.Command {
	var f fitCommand
	cmd := &cobra.Command{
		Use:   "fit --data DIR --truth PATH",
		Short: "Fit the matching weights to proofread text",
		Long: `Fit the weights that give a guessed hit its probability, from OCR whose true text is known.

With --data and --truth, the shipped weights are adjusted to the archive. The true text is that of some
of its documents, under the same ids; a few hundred are enough. The archive keeps the new weights if
they do better on the documents held back to test them.

With --ocr and --truth, once for each collection, weights are fitted from nothing and written to --out.`,
		Example: `  ocrsearch fit --data archive --truth proofread.jsonl
  ocrsearch fit --data archive --forget
  ocrsearch fit --ocr scans/ --truth true.jsonl --out weights.json
  ocrsearch fit --data archive --use weights.json`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return f.run(cmd) },
	}
	f.data.register(cmd)
	flags := cmd.Flags()
	flags.StringArrayVar(&f.truth, "truth", nil, "a file or folder of proofread text, in any format that index reads; the `path` may be repeated")
	flags.StringArrayVar(&f.ocr, "ocr", nil, "the OCR that goes with each --truth, in place of an archive; the `path` may be repeated")
	flags.StringVar(&f.out, "out", "", "write the weights to this `file`, and leave the archive as it is")
	flags.StringVar(&f.note, "note", "", "with --ocr, the `words` in which the file says what it was fitted on")
	flags.StringVar(&f.use, "use", "", "have the archive search with the weights in this `file`")
	flags.BoolVar(&f.forget, "forget", false, "have the archive search with the shipped weights again")
	flags.StringVar(&f.encoding, "encoding", "", "the files' encoding, by `name` (default: detected)")
	cmd.MarkFlagsOneRequired("truth", "use", "forget")
	cmd.MarkFlagsMutuallyExclusive("truth", "use", "forget")
	cmd.MarkFlagsMutuallyExclusive("ocr", "data")
	return cmd
}

func (f *fitCommand) run(cmd *cobra.Command) error {
	switch {
	case len(f.ocr) > 0 && (len(f.ocr) != len(f.truth) || f.out == ""):
		return wrongCall("give one --truth for each --ocr, and a file for the weights with --out")
	case len(f.ocr) > 0:
		return f.anew(cmd)
	}
	return f.data.use(cmd, func(ctx context.Context, archive *ocrsearch.Archive) error {
		switch {
		case f.forget:
			return adoptWeights(cmd, archive, nil)
		case f.use != "":
			weights, err := os.ReadFile(f.use)
			if err == nil {
				if err = adoptWeights(cmd, archive, weights); err != nil {
					return fmt.Errorf("%s: %w", f.use, err)
				}
			}
			return err
		}
		return f.adjust(ctx, cmd, archive)
	})
}

func adoptWeights(cmd *cobra.Command, archive *ocrsearch.Archive, weights []byte) error {
	err := archive.SetWeights(cmd.Context(), weights)
	if err == nil && weights == nil {
		fmt.Fprintln(cmd.OutOrStdout(), "The archive now searches with the shipped weights.")
	} else if err == nil {
		fmt.Fprintln(cmd.OutOrStdout(), "The archive now searches with its own weights.")
	}
	return err
}

func (f *fitCommand) adjust(ctx context.Context, cmd *cobra.Command, archive *ocrsearch.Archive) error {
	truth, err := readWhole(cmd, f.truth, f.encoding)
	if err != nil {
		return err
	}
	result, err := archive.Fit(ctx, truth)
	if len(result.Unknown) > 0 {
		fmt.Fprintf(cmd.ErrOrStderr(), "ocrsearch: left out %s that the archive lacks, such as %q\n", counted(len(result.Unknown), "document"), result.Unknown[0])
	}
	if err != nil {
		return err
	}
	reportFit(cmd, result.Documents, fit.Report{Misreadings: result.Misreadings, Before: result.Before, After: result.After})
	switch {
	case result.Weights == nil:
		fmt.Fprintln(cmd.OutOrStdout(), "The shipped weights do as well, so nothing was changed.")
		return nil
	case f.out != "":
		return os.WriteFile(f.out, result.Weights, 0o644)
	}
	return adoptWeights(cmd, archive, result.Weights)
}

func (f *fitCommand) anew(cmd *cobra.Command) error {
	collections, documents := make([][]fit.Pair, len(f.ocr)), 0
	for i := range f.ocr {
		read, err := readWhole(cmd, f.ocr[i:i+1], f.encoding)
		if err != nil {
			return err
		}
		truth, err := readWhole(cmd, f.truth[i:i+1], f.encoding)
		if err != nil {
			return err
		}
		texts := map[string]string{}
		for _, doc := range truth {
			texts[doc.ID] = doc.Text
		}
		for _, doc := range read {
			if text, known := texts[doc.ID]; known {
				collections[i] = append(collections[i], fit.Pair{Read: doc, Truth: text})
			}
		}
		if documents += len(collections[i]); len(collections[i]) == 0 {
			return fmt.Errorf("%s: no document has the id of one in %s", f.truth[i], f.ocr[i])
		}
	}
	weights, report, err := fit.Anew(cmd.Context(), collections)
	if err != nil {
		return err
	}
	if weights.FittedOn = f.note; f.note == "" {
		weights.FittedOn = strings.Join(f.ocr, ", ")
	}
	reportFit(cmd, documents, report)
	data, err := json.Marshal(weights)
	if err != nil {
		return err
	}
	return os.WriteFile(f.out, append(data, '\n'), 0o644)
}

func reportFit(cmd *cobra.Command, documents int, report fit.Report) {
	fmt.Fprintf(cmd.OutOrStdout(), "Fitted on %s.\n", counted(documents, "document"))
	if report.Before > 0 {
		fmt.Fprintf(cmd.OutOrStdout(), "They gave %s. Log loss on the documents held back: %.4f shipped, %.4f fitted (lower is better).\n",
			counted(report.Misreadings, "misread term"), report.Before, report.After)
	}
}

// readWhole reads every document of some paths, and stops at the first that is broken.
func readWhole(cmd *cobra.Command, paths []string, encoding string) ([]ocr.Document, error) {
	var documents []ocr.Document
	for event, err := range format.Read(cmd.Context(), paths, format.Options{Encoding: encoding, SkipImages: true, Stdin: cmd.InOrStdin()}) {
		switch {
		case err != nil:
			return nil, err
		case event.Kind == format.Problem:
			return nil, event.Err
		case event.Kind == format.Document:
			documents = append(documents, event.Document)
		}
	}
	return documents, nil
}
