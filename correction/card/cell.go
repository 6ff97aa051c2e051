package card

import (
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/ocrsearch/ocrsearch/correction/internal/reading"
	"github.com/ocrsearch/ocrsearch/internal/glyph"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

// cell is one character of a line, or a space, with what else it may be.
type cell struct {
	// printed is the character as the engine gave it, r the same in its usual width, and key folded.
	printed, r, key rune
	cjk             bool
	// candidates is the engine's own list, or empty.
	candidates string
	others     []option
	// otherBits has a bit for the key of each of others, so that most keys are refused at a glance.
	otherBits uint64
}

func (c *cell) setOthers(others []option) {
	c.others = slices.Clip(others)
	for _, o := range others {
		c.otherBits |= 1 << (o.key & 63)
	}
}

// option is another reading of a cell. Costs everywhere are minus the log of a probability, counted
// from the first reading.
type option struct {
	r, key rune
	cost   float64
}

const (
	maxCandidates = 10
	lookAlikeCost = 2
	// leastGuessCost is that of a character that is not offered but has the very same shape.
	leastGuessCost = 5.3
)

var rankCosts = func() (costs [maxCandidates]float64) {
	for rank := range costs {
		costs[rank] = math.Log(reading.RankScore(0) / reading.RankScore(max(rank, 1)))
	}
	return costs
}()

// newCells lays candidates beside a line's text. They must be none, or one for each character.
func (r *Rules) newCells(line string, candidates []string) []cell {
	cells := make([]cell, 0, utf8.RuneCountInString(line))
	options := make([]option, 0, len(candidates)*maxCandidates+8)
	for _, printed := range line {
		if unicode.IsSpace(printed) {
			cells = append(cells, space)
			if printed == '\t' || printed == '\n' {
				cells = append(cells, space, space)
			}
			continue
		}
		c := cell{printed: printed, r: narrow(printed)}
		c.key, c.cjk = fold(c.r), text.IsCJK(c.r)
		first := len(options)
		for _, other := range r.lookAlikes[c.r] {
			options = append(options, option{other, fold(other), lookAlikeCost})
		}
		if len(candidates) > 0 {
			c.candidates, candidates = candidates[0], candidates[1:]
		}
		rank := 0
		for _, other := range c.candidates {
			if other = narrow(other); other != c.r && rank < maxCandidates {
				options = append(options, option{other, fold(other), rankCosts[rank]})
			}
			rank++
		}
		c.setOthers(options[first:])
		if c.cjk || unicode.IsPrint(printed) || !unicode.In(printed, unicode.Cc, unicode.Cf) {
			cells = append(cells, c)
		}
	}
	return cells
}

var space = cell{printed: ' ', r: ' ', key: ' '}

// narrow gives a character in its usual width, and one form for the dashes, dots and colons.
func narrow(r rune) rune {
	switch {
	case r < 0x80 || isEverydayHan(r):
		return r
	case r >= '‐' && r <= '―' || r == '−' || r == '﹣' || r == '︱':
		return '-'
	case r == '∶' || r == '︰' || r == '﹕':
		return ':'
	case r == '︵':
		return '('
	case r == '︶':
		return ')'
	case r == '’':
		return '\''
	}
	if folded := width.LookupRune(r).Folded(); folded != 0 {
		return folded
	}
	return r
}

// fold is text.FoldRune, but it keeps punctuation apart and leaves kana alone.
func fold(r rune) rune {
	if r >= 0x3400 {
		if r = narrow(r); isEverydayHan(r) || unicode.Is(unicode.Han, r) {
			return text.FoldRune(r)
		}
	}
	return unicode.ToLower(r)
}

// offers is the cost of reading the cell as a folded character that the engine or the rules offer.
func (c *cell) offers(key rune) (cost float64, ok bool) {
	if c.key == key {
		return 0, true
	} else if c.otherBits>>(key&63)&1 == 0 {
		return 0, false
	}
	for _, o := range c.others {
		if o.key == key {
			return o.cost, true
		}
	}
	return 0, false
}

// guessCost is the cost of reading the cell as a character that nothing offers but its shape.
func (c *cell) guessCost(key rune) float64 {
	cost := -reading.LogPrior(glyph.Likeness(c.key, key))
	if !c.cjk {
		// A stray letter or mark among characters is wrong for sure, and says nothing of what it was.
		return min(max(cost, leastGuessCost), 8)
	}
	if c.candidates != "" {
		return max(cost, 6.5)
	}
	// The prior is that of worn newsprint, and cards are cleaner.
	return cost + 1.5
}

func isEverydayHan(r rune) bool { return r >= 0x4E00 && r <= 0x9FFF }

func isDigit(r rune) bool { return r >= '0' && r <= '9' }

func isLetter(r rune) bool {
	return r|0x20 >= 'a' && r|0x20 <= 'z' || r >= 0xC0 && r < 0x250 && unicode.IsLetter(r)
}

func isKana(r rune) bool { return r >= 0x3041 && r <= 0x30FA || r == 'ー' }

// says is true of characters that carry meaning, as spaces and marks do not.
func (c cell) says() bool { return c.cjk || isDigit(c.r) || unicode.IsLetter(c.r) }

func count(cells []cell, holds func(cell) bool) (n int) {
	for _, c := range cells {
		if holds(c) {
			n++
		}
	}
	return n
}

func isCJK(c cell) bool       { return c.cjk }
func isDigitCell(c cell) bool { return isDigit(c.r) }

func index(cells []cell, r rune) int {
	return slices.IndexFunc(cells, func(c cell) bool { return c.r == r })
}

// trim drops spaces and some marks from both ends.
func trim(cells []cell, marks string) []cell {
	drop := func(c cell) bool { return c.r == ' ' || strings.ContainsRune(marks, c.r) }
	for len(cells) > 0 && drop(cells[0]) {
		cells = cells[1:]
	}
	for len(cells) > 0 && drop(cells[len(cells)-1]) {
		cells = cells[:len(cells)-1]
	}
	return cells
}

func spell(cells []cell, of func(cell) rune) string {
	var s strings.Builder
	s.Grow(3 * len(cells))
	for _, c := range cells {
		if r := of(c); r >= 0 {
			s.WriteRune(r)
		}
	}
	return s.String()
}

func asPrinted(cells []cell) string { return spell(cells, func(c cell) rune { return c.printed }) }
func asRead(cells []cell) string    { return spell(cells, func(c cell) rune { return c.r }) }

// squeezed is the folded text without its spaces and marks.
func squeezed(cells []cell) string {
	return spell(cells, func(c cell) rune {
		if c.says() {
			return c.key
		}
		return -1
	})
}

// noiseOf is the paper's noise factor: the share of characters that no card would print.
func noiseOf(cells []cell) float64 {
	stray := count(cells, func(c cell) bool { return !c.says() && !strings.ContainsRune(" .,:;-_/@&()+#'·・、。〒○~", c.r) })
	return float64(stray) / float64(max(len(cells), 1))
}
