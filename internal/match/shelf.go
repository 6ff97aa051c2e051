package match

import (
	"context"
	"math/bits"

	"github.com/ocrsearch/ocrsearch/internal/probe"
)

// Shelf is a small index in memory, for mining and fitting to search with. Once filled, any
// number may read it.
type Shelf struct {
	Pages    []Page
	postings map[string][]int32
}

// Add puts a page last on the shelf.
func (s *Shelf) Add(page Page) {
	if s.postings == nil {
		s.postings = map[string][]int32{}
	}
	for _, token := range page.Tokens() {
		s.postings[token] = append(s.postings[token], int32(len(s.Pages)))
	}
	s.Pages = append(s.Pages, page)
}

// Select lists, in order, the numbers of the pages that a probe selects.
func (s *Shelf) Select(p probe.Probe) []int {
	set := make([]uint64, (len(s.Pages)+63)/64)
	s.mark(p, set)
	var numbers []int
	for i, word := range set {
		for ; word != 0; word &= word - 1 {
			numbers = append(numbers, i*64+bits.TrailingZeros64(word))
		}
	}
	return numbers
}

// mark adds the probe's pages to the set.
func (s *Shelf) mark(p probe.Probe, set []uint64) {
	switch p.Op {
	case probe.OpNone:
	case probe.OpEverything:
		for i := range s.Pages {
			set[i/64] |= 1 << (i % 64)
		}
	case probe.OpToken:
		for _, i := range s.postings[p.Token] {
			set[i/64] |= 1 << (i % 64)
		}
	case probe.OpAny:
		for _, part := range p.Parts {
			s.mark(part, set)
		}
	case probe.OpAll:
		common, next := make([]uint64, len(set)), make([]uint64, len(set))
		s.mark(p.Parts[0], common)
		for _, part := range p.Parts[1:] {
			clear(next)
			s.mark(part, next)
			for i := range common {
				common[i] &= next[i]
			}
		}
		for i := range set {
			set[i] |= common[i]
		}
	}
}

// Sample is a Sampler over the shelf.
func (s *Shelf) Sample(ctx context.Context, p probe.Probe, n int, visit func(Page)) error {
	numbers := s.Select(p)
	for _, i := range numbers[:min(n, len(numbers))] {
		visit(s.Pages[i])
	}
	return ctx.Err()
}

// Holders counts the pages that hold a folded string.
func (s *Shelf) Holders(folded string) int {
	l, count := newLiteral(folded), 0
	for _, i := range s.Select(literalProbe(folded)) {
		if start, _ := l.next(s.Pages[i].Text, 0); start >= 0 {
			count++
		}
	}
	return count
}
