package cluster

import (
	"context"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/packed"
)

// scanner finds which terms a page holds. It is a trie whose first step takes three characters,
// so that most positions are dismissed with one look-up.
type scanner struct {
	nodes  numbering
	termAt []int32 // by node: the term that ends there, or -1
	seenIn []int32 // by term: the last page it was seen in
	pages  int32
}

func firstStep(s []rune) uint64 { return uint64(s[0])<<42 | uint64(s[1])<<21 | uint64(s[2]) }

func nextStep(node int32, r rune) uint64 { return 1<<63 | uint64(node)<<21 | uint64(r) }

func newScanner(terms packed.Strings) *scanner {
	s := &scanner{seenIn: make([]int32, terms.Len())}
	nodes := 0
	for i := range terms.Len() {
		nodes += max(0, utf8.RuneCountInString(terms.At(i))-shortestTerm+1)
	}
	s.nodes.reset(nodes)
	step := func(key uint64) int32 {
		node, isNew := s.nodes.number(key)
		if isNew {
			s.termAt = append(s.termAt, -1)
		}
		return node
	}
	for i := range terms.Len() {
		if term := []rune(terms.At(i)); len(term) >= shortestTerm {
			node := step(firstStep(term))
			for _, r := range term[shortestTerm:] {
				node = step(nextStep(node, r))
			}
			s.termAt[node] = int32(i)
		}
	}
	return s
}

// scan calls visit with the distinct terms of each page. The slice is reused.
func (s *scanner) scan(ctx context.Context, source Source, visit func(terms []uint32)) error {
	var terms []uint32
	return eachPage(ctx, source, func(page []rune) {
		s.pages++
		terms = terms[:0]
		for i := 0; i+shortestTerm < len(page); i++ {
			if page[i] == gap || page[i+1] == gap || page[i+2] == gap {
				continue
			}
			// The gap that ends a page ends every walk.
			for node, end := s.nodes.lookUp(firstStep(page[i:])), i+shortestTerm; node >= 0; end++ {
				if term := s.termAt[node]; term >= 0 && s.seenIn[term] != s.pages {
					s.seenIn[term] = s.pages
					terms = append(terms, uint32(term))
				}
				node = s.nodes.lookUp(nextStep(node, page[end]))
			}
		}
		visit(terms)
	})
}

func eachPage(ctx context.Context, source Source, visit func(page []rune)) error {
	var page []rune
	return source(ctx, func(folded string) error {
		page = appendCJK(page[:0], folded)
		visit(page)
		return ctx.Err()
	})
}
