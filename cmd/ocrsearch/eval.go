package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/indexer/format"
	"github.com/ocrsearch/ocrsearch/internal/evaluation"
	"github.com/ocrsearch/ocrsearch/internal/input"
	"github.com/ocrsearch/ocrsearch/ocr"
)

type evalCommand struct {
	data     dataFlags
	matching matchingFlags
	topics   topicFlags
	request  ocrsearch.EvaluateRequest

	modes, truth                        []string
	qrels, curve, saveTopics, saveQrels string
	asJSON                              bool
	// skipped counts the faults in the true text that were passed over.
	skipped int
}

func newEvalCommand() *cobra.Command {
	var e evalCommand
	cmd := &cobra.Command{
		Use:   "eval",
		Short: "Measure the modes side by side, against judgments or a proofread sample",
		Long: `Measure the modes side by side, against judgments or a proofread sample.

Give --topics and --qrels, or give --truth: the true text of some of the archive's documents, under
the same ids. From that, eval makes the judgments, and the topics too unless --topics gives them.`,
		Example: `  ocrsearch eval --data archive --topics topics.tsv --qrels topics.qrels --curve curve.svg
  ocrsearch eval --data archive --truth proofread.jsonl`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := cmp.Or(e.check(cmd), e.topics.check(), e.data.settle(cmd)); err != nil {
				return err
			} else if err := e.read(cmd); err != nil {
				return err
			}
			return e.data.use(cmd, func(ctx context.Context, archive *ocrsearch.Archive) error {
				result, err := archive.Evaluate(ctx, e.request)
				if err != nil {
					return blameCall(err)
				}
				return e.report(cmd, result)
			})
		},
	}
	e.data.register(cmd)
	e.topics.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&e.qrels, "qrels", "", "the `file` of TREC judgments: topic 0 id grade")
	flags.StringArrayVar(&e.truth, "truth", nil, "a file or folder of proofread text, in any format that index reads; the `path` may be repeated")
	flags.IntVar(&e.request.SampleTopics, "sample-topics", 0, "make this `many` topics from the proofread text (default 400)")
	flags.StringVar(&e.saveTopics, "save-topics", "", "write the topics to this `file`")
	flags.StringVar(&e.saveQrels, "save-qrels", "", "write the judgments to this `file`")
	flags.BoolVar(&e.request.JudgedOnly, "judged-only", false, "search only the documents that the judgments name")
	flags.StringSliceVar(&e.modes, "mode", nil, "the `modes` to measure: exact, clusters, balanced, broad (default all)")
	e.matching.register(cmd)
	flags.IntVar(&e.request.Limit, "limit", 0, "keep this `many` hits for a topic (default all, or 1000 with --ranked)")
	flags.BoolVar(&e.request.PerTopic, "per-topic", false, "give each topic's measures too")
	flags.StringVar(&e.curve, "curve", "", "draw recall against precision in this SVG `file`")
	flags.BoolVar(&e.asJSON, "json", false, "print JSON")
	cmd.AddCommand(newEvalCorrectionCommand())
	return cmd
}

func (e *evalCommand) check(cmd *cobra.Command) error {
	for _, mode := range e.modes {
		e.request.Modes = append(e.request.Modes, ocrsearch.Mode(mode))
	}
	e.request.Threshold, e.request.Ranked = e.matching.threshold, e.matching.ranked
	inputs := append([]string{e.topics.path, e.qrels}, e.truth...)
	fromStdin := 0
	for _, path := range inputs {
		if path == "-" {
			fromStdin++
		}
		for _, output := range []string{e.curve, e.saveTopics, e.saveQrels} {
			if isSameFile(path, output) {
				return wrongCall("%s would be read and then overwritten: write to another file", output)
			}
		}
	}
	switch sampled := len(e.truth) > 0; {
	case !sampled && (e.topics.path == "" || e.qrels == ""):
		return wrongCall("give --topics and --qrels, or proofread text with --truth")
	case sampled && e.qrels != "":
		return wrongCall("--truth makes the judgments: leave out --qrels, or --truth")
	case sampled && e.request.Ranked:
		return wrongCall("proofread text says which pages hold a term, not which answer a question: give --ranked its --qrels")
	case e.request.SampleTopics < 0:
		return wrongCall("--sample-topics %d: give the number of topics wanted", e.request.SampleTopics)
	case fromStdin > 1:
		return wrongCall("only one file can come from standard input")
	}
	return e.matching.check(cmd, e.request.Limit, e.request.Modes...)
}

func isSameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && first.Mode().IsRegular() && os.SameFile(first, second)
}

func (e *evalCommand) read(cmd *cobra.Command) (err error) {
	if e.topics.path != "" {
		if e.request.Topics, err = e.topics.read(cmd); err != nil {
			return err
		}
	}
	if e.qrels != "" {
		e.request.Judgments, err = readInput(cmd, e.qrels, e.topics.encoding, evaluation.ReadJudgments)
		return err
	}
	for event, err := range format.Read(cmd.Context(), e.truth, format.Options{Encoding: e.topics.encoding, SkipImages: true, Stdin: cmd.InOrStdin()}) {
		switch doc := event.Document; {
		case err != nil:
			return err
		case event.Kind == format.Document:
			e.request.Truth = append(e.request.Truth, ocr.Document{ID: doc.ID, Text: doc.Text})
		case event.Kind == format.Problem:
			e.skipped++
			printWarnings(cmd.ErrOrStderr(), []string{event.Err.Error()})
		}
	}
	if len(e.request.Truth) == 0 {
		return errors.New("--truth holds no documents; give proofread text in a format that index reads")
	}
	return nil
}

func (e *evalCommand) report(cmd *cobra.Command, result *ocrsearch.Evaluation) (err error) {
	printWarnings(cmd.ErrOrStderr(), result.Warnings)
	if e.asJSON {
		err = printJSON(cmd.OutOrStdout(), result)
	} else {
		err = printEvaluation(cmd.OutOrStdout(), result)
	}
	if e.skipped > 0 {
		err = errors.Join(err, fmt.Errorf("the measures leave out %s of the proofread text", counted(e.skipped, "unreadable part")))
	}
	return errors.Join(err, saveTo(e.curve, result.WriteCurve), saveTo(e.saveTopics, result.WriteTopics), saveTo(e.saveQrels, result.WriteJudgments))
}

// saveTo does nothing if the path is empty.
func saveTo(path string, write func(io.Writer) error) error {
	if path == "" {
		return nil
	}
	var content bytes.Buffer
	if err := write(&content); err != nil {
		return err
	}
	if err := os.WriteFile(path, content.Bytes(), 0o666); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, input.Explain(err))
	}
	return nil
}
