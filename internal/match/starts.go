package match

import (
	"slices"

	"github.com/ocrsearch/ocrsearch/internal/ngram"
)

// symbolSet may say yes wrongly, never no.
type symbolSet [32]uint64

func (f *symbolSet) add(s ngram.Symbol)      { f[s>>6%32] |= 1 << (s % 64) }
func (f *symbolSet) has(s ngram.Symbol) bool { return f[s>>6%32]&(1<<(s%64)) != 0 }

// findStarts lists where the term would begin if an anchor, or a candidate, is what it seems.
func (s *scan) findStarts() {
	firsts := &s.anchorFirsts
	for at, first := range s.symbolsRead {
		if !firsts.has(first) {
			continue
		}
		if s.loneAnchors.has(first) {
			s.addStarts(at, s.anchorsBy[[2]ngram.Symbol{first}])
		}
		if second := s.symbolAt(at + 1); s.anchorPairs.has(first*31 + second) {
			s.addStarts(at, s.anchorsBy[[2]ngram.Symbol{first, second}])
		}
	}
	s.findOffered()
	slices.Sort(s.starts)
	s.starts = slices.Compact(s.starts)
}

func (s *scan) addStarts(at int, anchors []anchor) {
	for i := range anchors {
		if a := &anchors[i]; at+int(a.length) <= len(s.runes) && (a.length < 3 || a.symbols[2] == s.symbolsRead[at+2]) {
			s.addStart(at - int(a.offset))
		}
	}
}

// addStart allows for a character lost or added before the anchor.
func (s *scan) addStart(start int) { s.starts = append(s.starts, start-1, start, start+1) }

// findOffered finds the term where each of its characters was read, or is a candidate.
func (s *scan) findOffered() {
	c := s.page.choices
	if c == "" {
		return
	}
	s.offered = append(s.offered, make([]bool, len(s.runes))...)
	for i := range c.len() {
		if symbol := c.symbol(i); s.inTerm.has(symbol) && slices.Contains(s.symbols, symbol) {
			if at := c.position(i); at < len(s.runes) && s.symbolAt(at) != symbol {
				s.offered[at] = true
			}
		}
	}
	for at, offered := range s.offered {
		for k := 0; offered && k < len(s.term); k++ {
			if s.allOffered(at - k) {
				s.starts = append(s.starts, at-k)
			}
		}
	}
}

func (s *scan) allOffered(start int) bool {
	for k, meant := range s.term {
		if at := start + k; at < 0 || at >= len(s.runes) || s.runes[at] != meant && !s.isOffered(k, at) {
			return false
		}
	}
	return true
}

func (s *scan) isOffered(k, at int) bool {
	if len(s.offered) == 0 || !s.offered[at] {
		return false
	}
	_, found := s.page.choices.find(at, s.symbols[k])
	return found
}
