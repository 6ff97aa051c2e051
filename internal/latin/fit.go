package latin

import (
	"context"
	"errors"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/lexicon"
	"github.com/ocrsearch/ocrsearch/internal/logit"
	"github.com/ocrsearch/ocrsearch/internal/probe"
)

// Proofread is a page's OCR with its true text, both folded.
type Proofread struct{ OCR, Truth string }

// ErrTooLittle is returned by Fit when the pages hold too few misread Latin words to learn from.
var ErrTooLittle = errors.New("too few misread Latin words to fit weights on")

const (
	// The most terms of each kind that are drawn from one collection.
	drawnWords   = 4000
	drawnPhrases = 2000
	// mostOfOneTerm keeps a common word's places from outweighing the rare words that people look for.
	mostOfOneTerm = 40
	leastTrue     = 200
)

// Fit fits the weights that Search takes. The same pages give the same weights.
//
// Terms are drawn from the true text, with some listed words that it lacks. Each collection is
// mined and searched three times over: as it is; with most of its errors mended, and some words
// joined and split; and with no errors, so that the weights also know what clean text looks like.
func Fit(ctx context.Context, collections ...[]Proofread) (*logit.Network, error) {
	random := rand.New(rand.NewPCG(1, 1))
	var examples []logit.Example
	for _, collection := range collections {
		var pages []alignedPage
		for _, p := range collection {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			pages = append(pages, alignPage(p.OCR, p.Truth))
		}
		for _, pass := range []struct {
			terms float64
			alter func(alignedPage) alignedPage
		}{
			{1, func(p alignedPage) alignedPage { return p }},
			{0.6, func(p alignedPage) alignedPage { return p.mended(0.75, random).respaced(random) }},
			{0.5, func(p alignedPage) alignedPage { return p.mended(1, random) }},
		} {
			var altered []alignedPage
			for _, p := range pages {
				altered = append(altered, pass.alter(p))
			}
			found, err := gatherExamples(ctx, altered, drawTerms(altered, pass.terms, random))
			if err != nil {
				return nil, err
			}
			examples = append(examples, found...)
		}
	}
	right := 0
	for _, e := range examples {
		if e.True {
			right++
		}
	}
	if right < leastTrue {
		return nil, ErrTooLittle
	}
	return logit.Fit(ctx, featureNames[:], examples, logit.Options{Hidden: 12, Decay: 3e-4})
}

// drawTerms draws that share of the usual number. What several pages hold is drawn first.
func drawTerms(pages []alignedPage, share float64, random *rand.Rand) []string {
	words, phrases := map[string]int{}, map[string]int{}
	for _, p := range pages {
		seen := map[string]bool{}
		for from := range p.truth {
			for to := from + 1; to <= min(from+3, len(p.truth)) && isPlain(p.truth[to-1]) && len(p.truth[to-1]) >= 3; to++ {
				term, counts := strings.Join(p.truth[from:to], " "), phrases
				if to == from+1 {
					counts = words
				}
				if !seen[term] {
					seen[term] = true
					counts[term]++
				}
			}
		}
	}
	draw := func(counts map[string]int, most float64) []string {
		terms := slices.Sorted(maps.Keys(counts))
		random.Shuffle(len(terms), func(i, j int) { terms[i], terms[j] = terms[j], terms[i] })
		repeated := slices.DeleteFunc(slices.Clone(terms), func(term string) bool { return counts[term] < 2 })
		repeated = repeated[:min(len(repeated), int(most*share*0.6))]
		single := slices.DeleteFunc(terms, func(term string) bool { return counts[term] >= 2 })
		return append(repeated, single[:min(len(single), int(most*share)-len(repeated))]...)
	}
	absent := map[string]int{}
	for word, level := range lexicon.EnglishWords() {
		if level <= 3 && len(word) >= 4 && words[word] == 0 {
			absent[word] = 1
		}
	}
	return slices.Concat(draw(words, drawnWords), draw(phrases, drawnPhrases), draw(absent, float64(min(drawnWords, len(words)))/4))
}

func gatherExamples(ctx context.Context, pages []alignedPage, terms []string) ([]logit.Example, error) {
	holding, read := map[string][]int{}, make([]*page, len(pages))
	for i, p := range pages {
		read[i] = newPage(p.text)
		for _, word := range read[i].words {
			if held := holding[word.Text]; len(held) == 0 || held[len(held)-1] != i {
				holding[word.Text] = append(held, i)
			}
		}
	}
	table, err := Mine(ctx, func(_ context.Context, visit func(string) error) error {
		for _, p := range pages {
			if err := visit(p.text); err != nil {
				return err
			}
		}
		return nil
	}, Options{})
	if err != nil {
		return nil, err
	}
	var examples []logit.Example
	for _, term := range terms {
		compiled, err := table.compile(ctx, term, Search{})
		if err != nil {
			return nil, err
		}
		words, before := strings.Fields(term), len(examples)
		for _, i := range pagesOf(compiled.probe, holding) {
			if len(examples)-before >= mostOfOneTerm {
				break
			}
			compiled.eachPlace(read[i], func(p *place) {
				f := p.features()
				examples = append(examples, logit.Example{X: f[:], True: pages[i].holds(words, p.from(), p.to())})
			})
		}
	}
	return examples, nil
}

// pagesOf gives, in order, the pages that a probe selects.
func pagesOf(p probe.Probe, holding map[string][]int) []int {
	pages := slices.Clone(holding[p.Token])
	for i, part := range p.Parts {
		if other := pagesOf(part, holding); p.Op == probe.OpAny || i == 0 {
			pages = append(pages, other...)
		} else {
			pages = slices.DeleteFunc(pages, func(page int) bool { _, ok := slices.BinarySearch(other, page); return !ok })
		}
	}
	slices.Sort(pages)
	return slices.Compact(pages)
}
