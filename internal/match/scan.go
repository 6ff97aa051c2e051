package match

import (
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/ngram"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

// scan is the state of looking at one page. Its buffers are used again.
type scan struct {
	*windowGuesser
	page Page
	// runes and symbolsRead are the page's characters.
	runes       []rune
	symbolsRead []ngram.Symbol
	// offered is set at the positions where a character of the term is a candidate, not the reading.
	offered []bool
	starts  []int
	windows []window
	// asRead and asMeant are a window with its surroundings, as on the page and with the term put in.
	asRead, asMeant []ngram.Symbol
	costs           []int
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
	for rest := page; rest != ""; n++ {
		if len(rest) >= 3 {
			if r := rune(rest[0]^0xE0)<<12 | rune(rest[1]&0x3F)<<6 | rune(rest[2]&0x3F); uint32(r-0x4E00) <= 0x9FFF-0x4E00 {
				runes[n], symbols[n], rest = r, ngram.Symbol(r), rest[3:]
				continue
			}
		}
		if rest[0] == text.Gap {
			runes[n], symbols[n], rest = text.Gap, ngram.Gap, rest[1:]
			continue
		}
		r, size := utf8.DecodeRuneInString(rest)
		runes[n], symbols[n], rest = r, ngram.SymbolOf(r), rest[size:]
	}
	s.runes, s.symbolsRead = runes[:n], symbols[:n]
}

func (s *scan) symbolAt(at int) ngram.Symbol {
	if at < 0 || at >= len(s.runes) {
		return ngram.Gap
	}
	return s.symbolsRead[at]
}
