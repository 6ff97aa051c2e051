package fit

import (
	"context"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/logit"
	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/model"
	"github.com/ocrsearch/ocrsearch/internal/text"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// Most windows are false, with low odds (the first feature). One of so many stands for them all.
const hopelessOdds, hopelessEvery = -6, 4

// examples labels the windows that searches of the pairs would weigh. m is the model that they
// would be searched with. Those of every few pages are given apart, to test on.
func examples(ctx context.Context, m *model.Model, pairs []Pair, termCount int) (kept, tested []logit.Example, err error) {
	var shelf match.Shelf
	truths, places := make([]string, len(pairs)), make([][]int, len(pairs))
	for i, pair := range pairs {
		shelf.Add(match.NewPage(pair.Read))
		truths[i] = text.Fold(pair.Truth)
		places[i] = align([]rune(truths[i]), []rune(shelf.Pages[i].Text))
	}
	hopeless := 0
	for _, term := range drawTerms(truths, termCount) {
		compiled, err := match.Compile(ctx, m, term, match.Options{Sample: shelf.Sample})
		if err != nil {
			return nil, nil, err
		}
		// A common term has many places, and must not drown the rare ones.
		termWeight := float32(min(1, math.Sqrt(20/float64(shelf.Holders(term)+1))))
		for _, i := range shelf.Select(compiled.Probe()) {
			page, weight, into := shelf.Pages[i], termWeight, &kept
			if i%heldOutEvery == heldOutEvery-1 {
				into = &tested
			}
			compiled.EachWindow(page, func(start, end int, features []float32) {
				if strings.Contains(page.Text, term) {
					// The page is found already: a guess there only adds a highlight.
					weight = 0.4 * termWeight
				}
				window := ocr.Span{Start: utf8.RuneCountInString(page.Text[:start]), End: utf8.RuneCountInString(page.Text[:end])}
				holds := slices.ContainsFunc(trueSpans(term, truths[i], places[i]), window.Overlaps)
				example := logit.Example{True: holds, Weight: weight}
				if !holds && features[0] < hopelessOdds {
					if hopeless++; hopeless%hopelessEvery != 0 {
						return
					}
					example.Weight *= hopelessEvery
				}
				example.X = slices.Clone(features)
				*into = append(*into, example)
			})
		}
	}
	return kept, tested, nil
}

// trueSpans gives the characters of the OCR that answer to each of the term's places in the truth.
func trueSpans(term, truth string, places []int) []ocr.Span {
	var spans []ocr.Span
	length := utf8.RuneCountInString(term)
	for position := 0; ; position += length {
		before, after, found := strings.Cut(truth, term)
		if !found {
			return spans
		}
		truth, position = after, position+utf8.RuneCountInString(before)
		spans = append(spans, ocr.Span{Start: places[position], End: places[position+length]})
	}
}
