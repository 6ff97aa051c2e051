package match

import (
	"slices"
	"sync"
	"unicode/utf8"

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

// scan is the state of looking at one page. Its buffers are used again.
type scan struct {
	*windowGuesser
	page        Page
	runes       []rune
	symbolsRead []ngram.Symbol
	// offered is set at the positions where a character of the term is a candidate, not the reading.
	offered []bool
	starts  []int
	windows []window
	// asRead and asMeant are a window with its surroundings, as on the page and with the term put in.
	asRead, asMeant []ngram.Symbol
	costs           [2][]int
	around          surroundings
	features        [featureCount]float32
}

var scans = sync.Pool{New: func() any { return new(scan) }}

func (g *windowGuesser) newScan(page Page) *scan {
	s := scans.Get().(*scan)
	s.windowGuesser, s.page, s.around.end = g, page, 0
	s.starts, s.windows, s.offered = s.starts[:0], s.windows[:0], s.offered[:0]
	s.decode(page.Text)
	return s
}

func (s *scan) release() {
	s.windowGuesser, s.page = nil, Page{}
	scans.Put(s)
}

// decode has a short way for the common Han characters, which nearly all are.
func (s *scan) decode(page string) {
	runes, symbols := slices.Grow(s.runes[:0], len(page))[:len(page)], slices.Grow(s.symbolsRead[:0], len(page))[:len(page)]
	n := 0
	for at := 0; at < len(page); n++ {
		if at+2 < len(page) {
			if r := rune(page[at]^0xE0)<<12 | rune(page[at+1]&0x3F)<<6 | rune(page[at+2]&0x3F); r >= 0x4E00 && r <= 0x9FFF {
				runes[n], symbols[n], at = r, ngram.Symbol(r), at+3
				continue
			}
		}
		if page[at] == text.Gap {
			runes[n], symbols[n], at = text.Gap, ngram.Gap, at+1
			continue
		}
		r, size := utf8.DecodeRuneInString(page[at:])
		runes[n], symbols[n], at = r, ngram.SymbolOf(r), at+size
	}
	s.runes, s.symbolsRead = runes[:n], symbols[:n]
}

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
		second := s.symbolAt(at + 1)
		if s.loneAnchors.has(first) {
			s.addStarts(at, s.anchorsBy[[2]ngram.Symbol{first}])
		}
		if s.anchorPairs.has(first*31 + second) {
			s.addStarts(at, s.anchorsBy[[2]ngram.Symbol{first, second}])
		}
	}
	s.findOffered()
	slices.Sort(s.starts)
	s.starts = slices.Compact(s.starts)
}

func (s *scan) addStarts(at int, anchors []anchor) {
	for i := range anchors {
		if a := &anchors[i]; a.length < 3 || a.symbols[2] == s.symbolAt(at+2) {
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

func (s *scan) symbolAt(at int) ngram.Symbol {
	if at < 0 || at >= len(s.runes) {
		return ngram.Gap
	}
	return s.symbolsRead[at]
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
	before := append(s.costs[0][:0], 0)
	for k := 0; k < n && before[k] <= n; k++ {
		before = append(before, before[k]+s.cost(k, start+k))
	}
	s.costs[0] = before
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
