package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/internal/evaluation"
	"github.com/ocrsearch/ocrsearch/internal/input"
)

// matchingFlags are the flags that search, run and eval share.
type matchingFlags struct {
	threshold float64
	ranked    bool
}

func (m *matchingFlags) register(cmd *cobra.Command) {
	cmd.Flags().Float64Var(&m.threshold, "threshold", 0, "keep guessed hits from this `probability` up, in place of balanced's or broad's own cut")
	cmd.Flags().BoolVar(&m.ranked, "ranked", false, "take the query as a question: any word may match, and the best pages come first")
	modes := []string{}
	for _, mode := range ocrsearch.Modes() {
		modes = append(modes, string(mode))
	}
	_ = cmd.RegisterFlagCompletionFunc("mode", cobra.FixedCompletions(modes, cobra.ShellCompDirectiveNoFileComp))
}

// check refuses a wrong mode, threshold or limit before any file is opened.
func (m *matchingFlags) check(cmd *cobra.Command, limit int, modes ...ocrsearch.Mode) error {
	guesses := len(modes) == 0
	for _, name := range modes {
		mode, err := ocrsearch.ParseMode(string(name))
		if err != nil {
			return blameCall(err)
		}
		guesses = guesses || mode == ocrsearch.ModeBalanced || mode == ocrsearch.ModeBroad
	}
	switch {
	case limit < 0:
		return wrongCall("--limit %d: give the number of hits wanted", limit)
	case !cmd.Flags().Changed("threshold"):
		return nil
	case !(m.threshold > 0 && m.threshold <= 1):
		return wrongCall("--threshold %g: give a probability above 0 and at most 1, such as 0.3", m.threshold)
	case !guesses:
		return wrongCall("--threshold cuts guesses, and only the modes balanced and broad make them: use one of those")
	}
	return nil
}

// blameCall makes a refused search exit as a wrong call.
func blameCall(err error) error {
	if errors.Is(err, ocrsearch.ErrBadSearch) {
		return wrongCall("%w", err)
	}
	return err
}

// topicFlags say where the topics are and how to read them.
type topicFlags struct {
	path, encoding string
	parts          []string
}

var topicParts = []string{"title", "description", "narrative"}

func (t *topicFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&t.path, "topics", "", "the `file` of topics: id<TAB>query lines, or Tseng's or TREC's XML")
	cmd.Flags().StringSliceVar(&t.parts, "topic-parts", []string{"title"}, "the `parts` of an XML topic to ask: "+strings.Join(topicParts, ", "))
	cmd.Flags().StringVar(&t.encoding, "encoding", "", "the `name` of the files' encoding, such as big5 (default detected)")
}

func (t *topicFlags) check() error {
	for _, part := range t.parts {
		if !slices.Contains(topicParts, part) {
			return wrongCall("--topic-parts %s: choose among %s", part, strings.Join(topicParts, ", "))
		}
	}
	if err := input.CheckEncoding(t.encoding); err != nil {
		return wrongCall("%w", err)
	}
	return nil
}

func (t *topicFlags) read(cmd *cobra.Command) ([]ocrsearch.Topic, error) {
	topics, err := readInput(cmd, t.path, t.encoding, evaluation.ReadTopics)
	for i, topic := range topics {
		texts := []string{topic.Query, topic.Description, topic.Narrative}
		var asked []string
		for _, part := range t.parts {
			asked = append(asked, texts[slices.Index(topicParts, part)])
		}
		// The full stop keeps the end of one part from pairing with the start of the next.
		if query := strings.Join(slices.DeleteFunc(asked, func(s string) bool { return s == "" }), ". "); query != "" {
			topics[i].Query = query
		}
	}
	return topics, err
}

func readInput[T any](cmd *cobra.Command, path, encoding string, read func(*input.File) (T, error)) (content T, err error) {
	file, err := input.Open(path, cmd.InOrStdin(), encoding)
	if err != nil {
		return content, err
	}
	content, err = read(file)
	return content, errors.Join(err, file.Close())
}

func printWarnings(w io.Writer, warnings []string) {
	for _, warning := range warnings {
		fmt.Fprintln(w, "ocrsearch: warning:", printable(warning))
	}
}
