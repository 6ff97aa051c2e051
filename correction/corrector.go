package correction

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/correction/internal/reading"
	"github.com/ocrsearch/ocrsearch/internal/lm"
	"github.com/ocrsearch/ocrsearch/internal/text"
	"github.com/ocrsearch/ocrsearch/ocr"
)

const (
	// leastSuggestion is the confidence below which a suggestion wastes more time than it saves.
	leastSuggestion  = 0.1
	leastAlternative = 0.01
	mostAlternatives = 4
)

// Corrector corrects documents by one method. It is safe for concurrent use.
type Corrector struct {
	method method
}

// method gives a checked document's changes, and whatever else of a Result it knows.
type method interface {
	correct(ctx context.Context, document ocr.Document) (Result, error)
}

// New learns from a corpus, which it does not change. It passes over a document whose candidates
// do not line up with its text; Correct reports that.
func New(ctx context.Context, corpus Corpus, options Options) (*Corrector, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	options.Threshold = cmp.Or(options.Threshold, DefaultThreshold)
	corpus = corpus.learnable()
	var c Corrector
	var err error
	switch options.Method {
	case Viterbi:
		c.method, err = newViterbi(ctx, corpus, options, 1, false)
	case Rules:
		c.method, err = newRules(ctx, corpus, options)
	case Suggest:
		c.method, err = newSuggest(ctx, corpus, options)
	default:
		c.method, err = newAuto(ctx, corpus, options)
	}
	if err != nil {
		return nil, err
	}
	return &c, nil
}

// Correct mends one document. Only its ID, Text, Candidates, Scores and Unranked are read. With
// candidates and no text, the text is taken to be the first candidate of each position.
func (c *Corrector) Correct(ctx context.Context, document ocr.Document) (Result, error) {
	document, err := checked(document)
	if err != nil {
		return Result{}, err
	}
	result, err := c.method.correct(ctx, document)
	if err != nil {
		return Result{}, err
	}
	result.ID, result.Text, result.ErrorRate = document.ID, apply(document.Text, result.Changes), rounded(result.ErrorRate)
	if result.Changes == nil {
		result.Changes = []Change{}
	}
	return result, nil
}

// Validate returns the error that New would for these options, without the cost of learning.
func (o Options) Validate() error {
	fail := func(format string, args ...any) error {
		return fmt.Errorf("%w: %s", ErrOptions, fmt.Sprintf(format, args...))
	}
	switch {
	case !slices.Contains([]Method{"", Auto, Viterbi, Rules, Suggest}, o.Method):
		return fail("no method %q; use auto, viterbi, rules or suggest", o.Method)
	case o.Profile != "" && o.Profile != Address:
		return fail("no profile %q; use address, or none for running text", o.Profile)
	case o.Profile != "" && (o.Method == Rules || o.Method == Suggest):
		return fail("the %s method has no profiles; use viterbi or auto", o.Method)
	case !(o.Threshold >= 0 && o.Threshold <= 1):
		return fail("the threshold is %v; give a probability, from 0 to 1", o.Threshold)
	case o.Order != 0 && (o.Order < 2 || o.Order > lm.MaxOrder):
		return fail("the order is %d; give 2 to %d", o.Order, lm.MaxOrder)
	case o.Paths < 0 || o.Paths > MaxPaths:
		return fail("%d paths; ask for up to %d", o.Paths, MaxPaths)
	case !(o.WordThreshold >= 0 && o.PairThreshold >= 0):
		return fail("a threshold of the rules is below 0; give a count in a million characters")
	}
	for _, step := range o.Steps {
		if !slices.Contains(Steps(), step) {
			return fail("no step %q; the steps are %v", step, Steps())
		}
	}
	return nil
}

// learnable is the corpus within LearningLimit, with each sound document once.
func (c Corpus) learnable() Corpus {
	kept := Corpus{Confusions: c.Confusions}
	left := LearningLimit
	for _, line := range c.Clean {
		if line = firstRunes(line, &left); line != "" {
			kept.Clean = append(kept.Clean, line)
		}
	}
	left = LearningLimit
	seen := map[string]bool{}
	for _, document := range c.Documents {
		document, err := checked(document)
		if err != nil || document.Text == "" || seen[document.Text] {
			continue
		}
		// A part of a document could not be left out of the model again, so it is all or nothing.
		if length := utf8.RuneCountInString(document.Text); length <= left {
			left -= length
			seen[document.Text] = true
			kept.Documents = append(kept.Documents, document)
		}
	}
	return kept
}

// firstRunes gives as much of s as left allows, and takes that from left.
func firstRunes(s string, left *int) string {
	for at := range s {
		if *left == 0 {
			return s[:at]
		}
		*left--
	}
	return s
}

// characterConfusions is the confusions of one CJK character for another, folded.
func characterConfusions(confusions []Confusion) []reading.Observation {
	var observations []reading.Observation
	for _, c := range confusions {
		read, meant := []rune(text.Fold(c.Read)), []rune(text.Fold(c.Meant))
		if len(read) == 1 && len(meant) == 1 && text.IsCJK(read[0]) && text.IsCJK(meant[0]) && read[0] != meant[0] {
			weight := float32(1)
			if c.Count > 0 {
				weight = float32(min(c.Count, 1e6))
			}
			observations = append(observations, reading.Observation{Pair: reading.Pair{Read: read[0], Meant: meant[0]}, Weight: weight})
		}
	}
	return observations
}
