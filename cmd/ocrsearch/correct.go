package main

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/ocrsearch/ocrsearch/correction"
	"github.com/ocrsearch/ocrsearch/ocr"
)

type correctCommand struct {
	correctorFlags
	characters bool

	background correction.Corpus
	corrector  *correction.Corrector
	// waiting is the documents not yet corrected, which have length characters.
	waiting []ocr.Document
	length  int
	out     *json.Encoder

	documents, changes, suggestions int
}

// correctedLine keeps what a document says of itself, so that the output can be indexed as it is.
type correctedLine struct {
	correction.Result
	Title string            `json:"title,omitempty"`
	Date  string            `json:"date,omitempty"`
	Meta  map[string]string `json:"meta,omitempty"`
}

func newCorrectCommand() *cobra.Command {
	var c correctCommand
	cmd := &cobra.Command{
		Use:   "correct FILE…",
		Short: "Mend the OCR in files, and print it as JSON Lines with each change",
		Long: `Mend the OCR in files, and print it as JSON Lines: {"id", "text", "changes", "suggestions", …}.

The input is JSON Lines, or anything else that index reads; - is standard input. correct learns from
the input itself, the archive and the clean text, and changes none of them. What it is not sure of,
it suggests and leaves alone. Nothing leaves the machine unless you give --mediawiki.

To correct an archive in place, see 'ocrsearch corrections'.`,
		Example: `  ocrsearch correct pages.jsonl > mended.jsonl
  ocrsearch correct --data archive new-pages.jsonl
  ocrsearch correct --method viterbi --profile address --clean addresses.txt --paths 3 read.jsonl`,
		Args: cobra.MinimumNArgs(1),
		RunE: c.run,
	}
	c.register(cmd)
	cmd.Flags().BoolVar(&c.characters, "characters", false, "viterbi, rules: list every character with its confidence and rule, changed or not")
	return cmd
}

func (c *correctCommand) run(cmd *cobra.Command, paths []string) (err error) {
	if err := c.settle(cmd, paths...); err != nil {
		return err
	}
	if c.background, err = c.readBackground(cmd); err != nil {
		return err
	}
	out := bufio.NewWriter(cmd.OutOrStdout())
	c.out = json.NewEncoder(out)
	c.out.SetEscapeHTML(false)
	err = c.readDocuments(cmd, paths, func(document ocr.Document) error {
		// No more is held than can be learnt from, so memory does not grow with the input.
		c.waiting = append(c.waiting, document)
		if c.length += max(utf8.RuneCountInString(document.Text), len(document.Candidates), 1); c.length >= correction.LearningLimit {
			return c.flush(cmd)
		}
		return nil
	})
	if err == nil {
		err = c.flush(cmd)
	}
	if err = cmp.Or(err, out.Flush()); err != nil {
		return err
	}
	fmt.Fprintf(cmd.ErrOrStderr(), "%s: %s, %s.\n", counted(c.documents, "document"), counted(c.changes, "change"), counted(c.suggestions, "suggestion"))
	return c.failure()
}

func (c *correctCommand) flush(cmd *cobra.Command) (err error) {
	documents := c.waiting
	if c.corrector == nil && len(documents) > 0 {
		if c.length > 100_000 {
			fmt.Fprintf(cmd.ErrOrStderr(), "Learning from %s characters…\n", humanize.Comma(int64(min(c.length, correction.LearningLimit))))
		}
		if ranked := func(d ocr.Document) bool { return len(d.Candidates) > 0 && !d.Unranked }; c.options.Method == correction.Rules && slices.ContainsFunc(documents, ranked) {
			printWarnings(cmd.ErrOrStderr(), []string{"the rules ignore the candidates' rank, and so spoil much that the engine had right; auto uses it"})
		}
		c.background.Documents = append(documents[:len(documents):len(documents)], c.background.Documents...)
		if c.corrector, err = correction.New(cmd.Context(), c.background, c.options); err != nil {
			return err
		}
		c.background = correction.Corpus{}
	}
	c.waiting, c.length = nil, 0
	return c.correctAll(cmd, c.corrector, documents, func(document ocr.Document, result correction.Result) error {
		c.documents, c.changes, c.suggestions = c.documents+1, c.changes+len(result.Changes), c.suggestions+len(result.Suggestions)
		if !c.characters {
			result.Characters = nil
		}
		return c.out.Encode(correctedLine{result, document.Title, document.Date, document.Meta})
	})
}
