package match

import (
	"github.com/ocrsearch/ocrsearch/internal/glyph"
	"github.com/ocrsearch/ocrsearch/internal/ngram"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

// window is a stretch of a page, in characters, laid against the term. Its length is the term's,
// or one less or more: then the term's character at slip was lost, or one was added before it.
type window struct {
	start, end, slip int
	// odds is the logarithm of a first, quick estimate; see weigh.
	odds float64
	evidence
}

// readAt gives the position on the page of the term's k-th character, or -1 if it was lost.
func (w *window) readAt(k, termLength int) int {
	grown := w.end - w.start - termLength
	switch {
	case k < w.slip:
		return w.start + k
	case k == w.slip && grown < 0:
		return -1
	}
	return w.start + k + grown
}

// A window may cost as much as the term has characters: half of them wrong, or more where the
// collection or the engine has already linked the two.
const (
	linkedCost = 1
	editCost   = 2
	barredCost = 1 << 10
)

// cost is that of reading the term's k-th character as the page's character at a position.
func (s *scan) cost(k, at int) int {
	if at < 0 || at >= len(s.runes) {
		return barredCost
	}
	meant, read := s.term[k], s.runes[at]
	switch symbol := s.symbols[k]; {
	case meant == read:
		return 0
	case symbol == ngram.Gap:
		return editCost
	case !symbol.IsCJK():
		// 1958 is not 1959, nor A股 B股; but O may be 0.
		if ngram.SymbolOf(read) == symbol && symbol == ngram.Digit || glyph.Likeness(meant, read) < lookAlike {
			return barredCost
		}
	case len(s.term) > 1 && s.linked[k].has(ngram.SymbolOf(read)) || s.isOffered(k, at):
		return linkedCost
	}
	return editCost
}

// windowsAt offers the windows that begin at start: in step with the term, and the cheapest with
// a character lost and with one added.
func (s *scan) windowsAt(start int) {
	n := len(s.term)
	if start < 0 {
		return
	}
	// before[k] is the cost of the term's first k characters, in step.
	before := append(s.costs[:0], 0)
	for k := 0; k < n && before[k] <= n; k++ {
		before = append(before, before[k]+s.cost(k, start+k))
	}
	s.costs = before
	if len(before) > n && before[n] <= n {
		if before[n] == 0 {
			return
		}
		s.offer(window{start: start, end: start + n, slip: n})
	}
	for _, grown := range [2]int{-1, 1} {
		best, slip, after := n+1, 0, editCost
		if n+grown < 2 || n < 2 {
			continue
		}
		for k := n - 1; k >= 0 && after < best; k-- {
			if grown > 0 {
				after += s.cost(k, start+k+1)
			}
			if k < len(before) && before[k]+after < best && (grown < 0 && s.mayBeLost(k) || grown > 0 && k > 0 && s.mayBeAdded(k)) {
				best, slip = before[k]+after, k
			}
			if grown < 0 && k > 0 {
				after += s.cost(k, start+k-1)
			}
		}
		if best <= n {
			s.offer(window{start: start, end: start + n + grown, slip: slip})
		}
	}
}

func (s *scan) mayBeLost(k int) bool { return s.symbols[k].IsCJK() || s.symbols[k] == ngram.Gap }

func (s *scan) mayBeAdded(k int) bool { return s.symbols[k].IsCJK() || s.symbols[k-1].IsCJK() }

// offer keeps a window unless it is hopeless, or overlaps the term itself or a better window.
func (s *scan) offer(w window) {
	for _, exact := range s.around.exact {
		if w.start < exact+len(s.term) && exact < w.end {
			return
		}
	}
	if !s.hasWordEdges(w) || !s.weigh(&w) {
		return
	}
	last := len(s.windows) - 1
	if last < 0 || s.windows[last].end <= w.start {
		s.windows = append(s.windows, w)
	} else if w.odds > s.windows[last].odds {
		s.windows[last] = w
	}
}

// hasWordEdges keeps a term that begins or ends with a letter or digit out of longer words.
func (s *scan) hasWordEdges(w window) bool {
	inWord := func(symbol ngram.Symbol) bool { return symbol == ngram.Letter || symbol == ngram.Digit }
	if inWord(s.symbols[0]) && inWord(s.symbolAt(w.start-1)) || inWord(s.symbols[len(s.term)-1]) && inWord(s.symbolAt(w.end)) {
		return false
	}
	return !text.IsJoint(s.runes[w.start]) && !text.IsJoint(s.runes[w.end-1])
}
