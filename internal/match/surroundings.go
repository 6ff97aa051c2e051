package match

import (
	"slices"

	"github.com/ocrsearch/ocrsearch/internal/ngram"
)

const (
	// A window's page is the block that holds it, with some of the blocks beside: all of a
	// clipping, but only a bounded part of a book.
	blockLength, blockOverlap = 1000, 250
	// nearby is how far from a window its own print and subject are taken to reach.
	nearby = 12
)

// surroundings is the part of a page around a window.
type surroundings struct {
	start, end int
	symbols    []ngram.Symbol
	// exact lists where the term itself begins, on the whole page.
	exact        []int
	noise, topic float32
}

func (s *scan) surroundingsOf(w *window) *surroundings {
	a, block := &s.around, w.start/blockLength*blockLength
	start, end := max(0, block-blockOverlap), min(len(s.runes), block+blockLength+blockOverlap)
	if a.start != start || a.end != end {
		a.start, a.end, a.symbols = start, end, s.symbolsRead[start:end]
		a.noise, a.topic = s.noise(a.symbols), s.topic.share(a.symbols)
	}
	return a
}

func (a *surroundings) count(symbols []ngram.Symbol) int {
	count := 0
	for rest := a.symbols; ; rest = rest[1:] {
		at := slices.Index(rest, symbols[0])
		if at < 0 || len(rest)-at < len(symbols) {
			return count
		}
		if rest = rest[at:]; slices.Equal(rest[:len(symbols)], symbols) {
			count++
		}
	}
}

// noise is about 0 for text with the usual share of characters that tend to be misreadings.
func (s *scan) noise(symbols []ngram.Symbol) float32 {
	return logOf(s.table.Noise(symbols) / 0.08)
}

func (s *scan) describePage(w *window) {
	f, a := &s.features, s.surroundingsOf(w)
	start, end := w.start-a.start, w.end-a.start
	before, after := a.symbols[max(0, start-nearby):start], a.symbols[end:min(len(a.symbols), end+nearby)]
	f[fPageNoise], f[fLocalNoise] = a.noise, (s.noise(before)+s.noise(after))/2-a.noise
	f[fTopic], f[fNearTopic] = a.topic, (s.topic.nearShare(before)+s.topic.nearShare(after))/2
	f[fSameContext] = s.topic.sameContext(before, after)
}
