// Package fit fits the weights that turn the evidence for a misreading into its probability, from
// OCR whose true text is known. It draws its own terms from that text. The weights hold no word or
// character: those are mined from each collection.
package fit

import (
	"context"
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/latin"
	"github.com/ocrsearch/ocrsearch/internal/logit"
	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/mine"
	"github.com/ocrsearch/ocrsearch/internal/model"
	"github.com/ocrsearch/ocrsearch/internal/text"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// Pair is a document as the engine read it, with its true text.
type Pair struct {
	Read  ocr.Document
	Truth string
}

// Report says how a fit went.
type Report struct {
	// Windows counts the places of CJK text that were weighed, and Misreadings those that held the term.
	Windows, Misreadings int
	// Before and After are the log loss, on pages kept out of the fitting, of the shipped CJK
	// weights and of the new ones. Lower is better.
	Before, After float64
}

// ErrTooLittle is returned when the pages have too few misread terms to learn from.
var ErrTooLittle = errors.New("the proofread text has too few misread terms to fit on; give more pages")

const (
	minMisreadings = 50
	hiddenUnits    = 32
	// One page in this many is kept out, to test the fit on.
	heldOutEvery = 5
)

// Adjust moves the shipped weights toward one archive. m is that archive's model, and the pairs
// are some of its documents. Where the new CJK weights are no better, they are left out.
func Adjust(ctx context.Context, m *model.Model, pairs []Pair) (*model.Weights, Report, error) {
	cjk, words := byScript(pairs)
	kept, tested, err := examples(ctx, m, cjk, termsFor(cjk))
	if err != nil {
		return nil, Report{}, err
	}
	options := logit.Options{Start: match.ShippedWeights().CJK, Passes: 6, Decay: min(1, 200/float64(len(kept)+1))}
	weights, report, err := finish(ctx, kept, tested, options, [][]latin.Proofread{words})
	if err == nil && report.After >= report.Before {
		weights.CJK = nil
	}
	return weights, report, err
}

// Anew fits weights for any archive, from nothing, as the shipped ones were.
func Anew(ctx context.Context, collections [][]Pair) (*model.Weights, Report, error) {
	var kept, tested []logit.Example
	var words [][]latin.Proofread
	for _, collection := range collections {
		cjk, latinPairs := byScript(collection)
		words = append(words, latinPairs)
		for _, view := range views(cjk) {
			m, err := mine.Mine(ctx, func(_ context.Context, visit func(string) error) error {
				for _, pair := range view {
					if err := visit(pair.Read.Text); err != nil {
						return err
					}
				}
				return nil
			}, mine.Options{SkipVariants: true})
			if err != nil {
				return nil, Report{}, err
			}
			more, moreTested, err := examples(ctx, m, view, termsFor(view))
			if err != nil {
				return nil, Report{}, err
			}
			kept, tested = append(kept, more...), append(tested, moreTested...)
		}
	}
	return finish(ctx, kept, tested, logit.Options{Hidden: hiddenUnits, Passes: 10, Decay: 2e-4}, words)
}

// termsFor is how many terms to draw: enough that most of the pages' misread words are met.
func termsFor(pairs []Pair) int { return min(6000, 1000+8*len(pairs)) }

// views gives a collection as it is, and as other archives may be: small, with no errors, and
// with less from the engine.
func views(pairs []Pair) [][]Pair {
	if len(pairs) == 0 {
		return nil
	}
	changed := func(part []Pair, change func(*Pair)) []Pair {
		part = slices.Clone(part)
		for i := range part {
			change(&part[i])
		}
		return part
	}
	all := [][]Pair{pairs, changed(pairs[:min(len(pairs), 500)], func(p *Pair) { p.Read = ocr.Document{Text: p.Truth} })}
	if len(pairs) > 300 {
		all = append(all, pairs[len(pairs)-200:], pairs[:30], pairs[30:100])
	}
	if slices.ContainsFunc(pairs, func(p Pair) bool { return len(p.Read.Candidates) > 0 }) {
		all = append(all, changed(pairs, func(p *Pair) { p.Read = ocr.Document{Text: p.Read.Text} }),
			changed(pairs[:min(len(pairs), 200)], func(p *Pair) { p.Read.Scores = nil }))
	}
	return all
}

// byScript parts the pages that are mostly CJK from the others.
func byScript(pairs []Pair) (cjk []Pair, words []latin.Proofread) {
	for _, pair := range pairs {
		truth := text.Fold(pair.Truth)
		others := strings.Map(func(r rune) rune {
			if text.IsCJK(r) {
				return -1
			}
			return r
		}, truth)
		if 4*utf8.RuneCountInString(others) < 3*utf8.RuneCountInString(truth) {
			cjk = append(cjk, pair)
		} else {
			words = append(words, latin.Proofread{OCR: text.Fold(pair.Read.Text), Truth: truth})
		}
	}
	return cjk, words
}

// finish fits once without the tested examples, to report on, and once with all.
func finish(ctx context.Context, kept, tested []logit.Example, options logit.Options, words [][]latin.Proofread) (*model.Weights, Report, error) {
	all, weights := slices.Concat(kept, tested), &model.Weights{}
	report := Report{Windows: len(all)}
	for _, e := range all {
		if e.True {
			report.Misreadings++
		}
	}
	var err error
	if weights.Latin, err = latin.Fit(ctx, words...); errors.Is(err, latin.ErrTooLittle) {
		weights.Latin = nil
	} else if err != nil {
		return nil, report, err
	}
	if report.Misreadings < minMisreadings || report.Windows-report.Misreadings < minMisreadings || len(tested) == 0 {
		if weights.Latin == nil {
			return nil, report, ErrTooLittle
		}
		return weights, report, nil
	}
	trial, err := logit.Fit(ctx, match.FeatureNames(), kept, options)
	if err != nil {
		return nil, report, err
	}
	report.Before, report.After = match.ShippedWeights().CJK.Loss(tested), trial.Loss(tested)
	weights.CJK, err = logit.Fit(ctx, match.FeatureNames(), all, options)
	return weights, report, err
}
