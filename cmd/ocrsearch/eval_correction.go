package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/correction"
	"github.com/ocrsearch/ocrsearch/ocr"
)

type evalCorrectionCommand struct {
	correctorFlags
	truthPaths     []string
	stored, asJSON bool

	truth map[string]string
	// pages is the OCR to learn from; those of it that have a truth are measured.
	pages []ocr.Document
	rows  []correctionRow
}

// correctionRow is the measures of one way to correct, with the rates worked out.
type correctionRow struct {
	Name                string              `json:"name"`
	CharacterErrorRate  beforeAndAfter      `json:"character_error_rate"`
	WordErrorRate       beforeAndAfter      `json:"word_error_rate"`
	Removed             float64             `json:"removed"`
	Harm                float64             `json:"harm"`
	Changed             detectionRates      `json:"changed"`
	ChangedAndSuggested detectionRates      `json:"doubted"`
	Counts              correction.Measures `json:"counts"`
}

type beforeAndAfter struct {
	Before float64 `json:"before"`
	After  float64 `json:"after"`
}

type detectionRates struct {
	Recall    float64 `json:"recall"`
	Precision float64 `json:"precision"`
}

func newEvalCorrectionCommand() *cobra.Command {
	e := evalCorrectionCommand{truth: map[string]string{}}
	cmd := &cobra.Command{
		Use:   "correction --truth PATH (FILE… | --data DIR)",
		Short: "Measure error rates before and after correction, and how well errors are detected",
		Long: `Measure character and word error rates before and after correction, and how well errors are detected.

It corrects the files, or else the archive's documents, as 'ocrsearch correct' would, and compares
those that have a true text under the same id. The corrector never sees the truth. With --method
rules there is a row for each step, as it is added to those before.`,
		Example: `  ocrsearch eval correction --data archive --truth proofread.jsonl
  ocrsearch eval correction --data archive --truth proofread.jsonl --stored
  ocrsearch eval correction --method rules --clean essays.txt --truth proofread.jsonl handwriting.jsonl`,
		RunE: e.run,
	}
	e.register(cmd)
	cmd.Flags().StringArrayVar(&e.truthPaths, "truth", nil, "a file or folder of proofread text, in any format that index reads; the `path` may be repeated")
	cmd.Flags().BoolVar(&e.stored, "stored", false, "measure the corrections that the archive has now, and make none")
	cmd.Flags().BoolVar(&e.asJSON, "json", false, "print JSON")
	return cmd
}

func (e *evalCorrectionCommand) run(cmd *cobra.Command, paths []string) error {
	switch {
	case len(e.truthPaths) == 0:
		return wrongCall("give the proofread text with --truth")
	case e.stored && len(paths) > 0:
		return wrongCall("--stored measures an archive: leave out the files")
	case len(paths) == 0 && e.data.settle(cmd) != nil:
		return wrongCall("give the OCR as files, or its archive with --data")
	}
	if err := e.settle(cmd, slices.Concat(paths, e.truthPaths)...); err != nil {
		return err
	}
	var ids []string
	err := e.readDocuments(cmd, e.truthPaths, func(d ocr.Document) error {
		if _, twice := e.truth[d.ID]; !twice {
			ids = append(ids, d.ID)
		}
		e.truth[d.ID] = d.Text
		return nil
	})
	if err == nil && len(paths) > 0 {
		err = e.readDocuments(cmd, paths, func(d ocr.Document) error {
			e.pages = append(e.pages, d)
			return nil
		})
	} else if err == nil {
		err = e.data.use(cmd, func(ctx context.Context, archive *ocrsearch.Archive) error { return e.fetch(ctx, archive, ids) })
	}
	if err != nil {
		return err
	}
	measured := slices.DeleteFunc(slices.Clone(e.pages), func(d ocr.Document) bool { _, known := e.truth[d.ID]; return !known })
	if len(measured) == 0 {
		return errors.New("no document has a true text; give the truth under the same ids as the OCR")
	} else if missing := len(ids) - len(measured); missing > 0 {
		printWarnings(cmd.ErrOrStderr(), []string{fmt.Sprintf("left out %s of the truth that the OCR lacks", counted(missing, "document"))})
	}
	if !e.stored {
		if err := e.measure(cmd, measured); err != nil {
			return err
		}
	}
	return errors.Join(e.print(cmd.OutOrStdout()), e.failure())
}

// fetch takes the archive's documents that have a truth, and measures their corrections if asked.
func (e *evalCorrectionCommand) fetch(ctx context.Context, archive *ocrsearch.Archive, ids []string) error {
	var measures correction.Measures
	for _, id := range ids {
		record, err := archive.Document(ctx, id)
		if errors.Is(err, ocrsearch.ErrNotFound) {
			continue
		} else if err != nil {
			return err
		}
		record.Pages = nil
		if e.pages = append(e.pages, record.Document); e.stored {
			result := correction.Result{Text: record.Corrected}
			for _, c := range record.Corrections {
				result.Changes = append(result.Changes, correction.Change{Span: c.Span})
			}
			measures.Add(e.truth[id], record.Document, result)
		}
	}
	if e.stored {
		e.addRow("stored", measures)
	}
	return nil
}

func (e *evalCorrectionCommand) measure(cmd *cobra.Command, measured []ocr.Document) error {
	corpus, err := e.readBackground(cmd)
	if err != nil {
		return err
	}
	corpus.Documents = slices.Concat(e.pages, corpus.Documents)
	row := func(name string, options correction.Options) error {
		corrector, err := correction.New(cmd.Context(), corpus, options)
		if err != nil {
			return err
		}
		var measures correction.Measures
		err = e.correctAll(cmd, corrector, measured, func(d ocr.Document, result correction.Result) error {
			measures.Add(e.truth[d.ID], d, result)
			return nil
		})
		e.addRow(name, measures)
		return err
	}
	if e.options.Method != correction.Rules {
		return row(string(e.options.Method), e.options)
	}
	options := e.options
	options.Steps = []correction.Step{correction.ByFrequency}
	err = row(string(correction.ByFrequency), options)
	for _, step := range correction.Steps() {
		if err == nil && step != correction.ByFrequency && (len(e.options.Steps) == 0 || slices.Contains(e.options.Steps, step)) {
			options.Steps = append(options.Steps, step)
			err = row("+ "+string(step), options)
		}
	}
	return err
}

func (e *evalCorrectionCommand) addRow(name string, m correction.Measures) {
	e.rows = append(e.rows, correctionRow{
		Name: name, Removed: m.Words.Removed(), Harm: m.Harm(), Counts: m,
		CharacterErrorRate:  beforeAndAfter{m.Characters.RateBefore(), m.Characters.RateAfter()},
		WordErrorRate:       beforeAndAfter{m.Words.RateBefore(), m.Words.RateAfter()},
		Changed:             detectionRates{m.Changed.Recall(), m.Changed.Precision()},
		ChangedAndSuggested: detectionRates{m.Doubted.Recall(), m.Doubted.Precision()},
	})
}

func (e *evalCorrectionCommand) print(w io.Writer) error {
	if e.asJSON {
		return printJSON(w, e.rows)
	}
	first := e.rows[0]
	rate := func(x float64) string { return fmt.Sprintf("%.3f", x) }
	table := [][]string{
		{"", "CER", "WER", "REMOVED", "HARM", "RECALL", "PRECISION", "RECALL*", "PRECISION*"},
		{"as read", rate(first.CharacterErrorRate.Before), rate(first.WordErrorRate.Before)},
	}
	for _, r := range e.rows {
		table = append(table, []string{
			r.Name, rate(r.CharacterErrorRate.After), rate(r.WordErrorRate.After), rate(r.Removed), rate(r.Harm),
			rate(r.Changed.Recall), rate(r.Changed.Precision), rate(r.ChangedAndSuggested.Recall), rate(r.ChangedAndSuggested.Precision),
		})
	}
	if err := printTable(w, table); err != nil {
		return err
	}
	_, err := fmt.Fprintf(w, "\n%s, %s. Recall and precision are of detection by the changes; * counts the suggestions too.\n",
		counted(first.Counts.Documents, "document"), counted(first.Counts.Characters.Length, "character"))
	return err
}
