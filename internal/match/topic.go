package match

import (
	"context"
	"math"

	"github.com/ocrsearch/ocrsearch/internal/ngram"
	"github.com/ocrsearch/ocrsearch/internal/probe"
)

const (
	// maxSamples pages are read for a term's topic, and topicReach characters around the term in each.
	maxSamples, topicReach = 8, 250
	// maxContexts of the term's places are kept, with contextLength symbols on each side.
	maxContexts, contextLength = 24, 8
)

// topic is what the pages that hold a term exactly are about: the pairs of characters that they use.
type topic struct {
	counts *ngram.Counts
	pages  int
	// pairs has those of the pages, and near those close to the term.
	pairs, near pairSet
	contexts    [][2][]ngram.Symbol
}

// pairSet may say yes wrongly, never no.
type pairSet [1 << 11]uint64

func pairBit(a, b ngram.Symbol) uint32 { return (uint32(a)<<16 | uint32(b)) * 0x9E3779B1 >> (32 - 17) }

func (p *pairSet) has(a, b ngram.Symbol) bool {
	bit := pairBit(a, b)
	return p[bit/64]&(1<<(bit%64)) != 0
}

func (p *pairSet) addAll(symbols []ngram.Symbol) {
	for i := 1; i < len(symbols); i++ {
		if a, b := symbols[i-1], symbols[i]; a.IsCJK() && b.IsCJK() {
			bit := pairBit(a, b)
			p[bit/64] |= 1 << (bit % 64)
		}
	}
}

// learn reads the first pages that may hold the term, and says how many those were.
func (t *topic) learn(ctx context.Context, term literal, exact probe.Probe, sample Sampler) (read int, err error) {
	var before, after []ngram.Symbol
	err = sample(ctx, exact, maxSamples, func(page Page) {
		read++
		start, end := term.next(page.Text, 0)
		for first := true; start >= 0 && (first || len(t.contexts) < maxContexts); first = false {
			distance := 2 * nearby
			if first {
				t.pages++
				distance = topicReach
			}
			before = ngram.AppendSymbols(before[:0], page.Text[max(0, start-3*distance):start])
			after = ngram.AppendSymbols(after[:0], page.Text[end:min(len(page.Text), end+3*distance)])
			t.add(before, after)
			start, end = term.next(page.Text, end)
		}
	})
	return read, err
}

func (t *topic) add(before, after []ngram.Symbol) {
	t.pairs.addAll(before)
	t.pairs.addAll(after)
	t.near.addAll(before[max(0, len(before)-2*nearby):])
	t.near.addAll(after[:min(len(after), 2*nearby)])
	t.contexts = append(t.contexts, [2][]ngram.Symbol{
		append([]ngram.Symbol(nil), before[max(0, len(before)-contextLength):]...),
		append([]ngram.Symbol(nil), after[:min(len(after), contextLength)]...),
	})
}

// share says how much of a passage's vocabulary the topic has, rare pairs counting most.
func (t *topic) share(symbols []ngram.Symbol) float32 {
	return t.shared(&t.pairs, symbols) / float32(math.Sqrt(float64(len(symbols)+50)))
}

func (t *topic) nearShare(symbols []ngram.Symbol) float32 { return t.shared(&t.near, symbols) }

func (t *topic) shared(set *pairSet, symbols []ngram.Symbol) float32 {
	if t.pages == 0 {
		return 0
	}
	sum := 0.0
	for i := 1; i < len(symbols); i++ {
		if a, b := symbols[i-1], symbols[i]; set.has(a, b) {
			// How often so many pages would have the pair by chance.
			chance := float64(t.counts.Pair(a, b)+2) * float64(t.pages) / float64(t.counts.Passages()+20)
			sum += 1 / (1 + 30*chance)
		}
	}
	return float32(sum)
}

// sameContext is the most symbols that a window's surroundings have in the same places as those
// of one of the term's own occurrences. Papers repeat their phrases.
func (t *topic) sameContext(before, after []ngram.Symbol) float32 {
	best := 0
	for _, c := range t.contexts {
		same := 0
		for i := 1; i <= min(len(before), len(c[0])); i++ {
			if s := before[len(before)-i]; s == c[0][len(c[0])-i] && s.IsCJK() {
				same++
			}
		}
		for i := range min(len(after), len(c[1])) {
			if after[i] == c[1][i] && after[i].IsCJK() {
				same++
			}
		}
		best = max(best, same)
	}
	return logCount(best)
}
