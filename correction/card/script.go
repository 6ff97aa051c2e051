package card

import (
	"slices"
	"strings"

	"github.com/ocrsearch/ocrsearch/correction/internal/reading"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

// script is how a card, or a list of addresses, is written.
type script int

const (
	latin script = iota
	simplified
	traditional
	japanese
)

// scriptOf judges some text. Engines trained on simplified print give simplified forms for
// traditional ones far more than the other way round, so a minority of traditional forms decides.
func (r *Rules) scriptOf(s string) script {
	var cjk, kana, old, short, japaneseForms float64
	for _, c := range s {
		if !text.IsCJK(c) {
			continue
		}
		cjk++
		switch folded := fold(c); {
		case isKana(c):
			kana += truth(r.lookAlikes[c] == nil)
		case folded != c && text.Traditional(folded) == c:
			old++
		case folded != c:
			japaneseForms += truth(!strings.ContainsRune("臺裡裏峯羣", c))
		case !inTraditionalPrint(c):
			short++
		}
	}
	lean := min(kana, 6) + min(japaneseForms, 3)
	for _, sign := range r.words.japanese.signs {
		lean += 2 * truth(strings.Contains(s, sign))
	}
	for _, sign := range r.words.chinese.signs {
		lean -= 3 * truth(strings.Contains(s, sign))
	}
	switch {
	case cjk < 2:
		return latin
	case lean >= 2:
		return japanese
	case 4*old > short || old > 1 && 7*old > short || short == 0:
		return traditional
	}
	return simplified
}

// inTraditionalPrint reports whether a folded character is also a traditional one.
func inTraditionalPrint(folded rune) bool {
	return new(reading.Spelling).Fits(reading.Traditional, folded)
}

func (s *sheet) dictionary() *dictionary {
	if s.script == japanese {
		return &s.words.japanese
	}
	return &s.words.chinese
}

// inScript gives a character that was read in the card's own script. A listed word's spelling, if
// there is one, settles which traditional form is meant: 杰 is no slip for 傑 in a name.
func (s *sheet) inScript(c cell, listed rune) rune {
	switch {
	case !c.cjk || s.script == japanese || s.script == latin || c.r == listed && s.script == traditional:
		return c.r
	case s.script == simplified:
		// A simplified card with a traditional form on it may well print it so.
		if slices.ContainsFunc(c.others, func(o option) bool { return o.r == c.key }) {
			return c.key
		}
		return c.r
	case c.r != c.key || inTraditionalPrint(c.r):
		return c.r
	case listed != 0:
		return listed
	}
	return text.Traditional(c.key)
}

// write spells a reading of a piece's cells. Spaces and marks between words stay as they were.
func (s *sheet) write(cells []cell, l *lattice, path []edge) string {
	var out []rune
	for i, e := range path {
		if e.from < len(l.cells) && e.from < e.to {
			gapStart := 0
			if e.from > 0 {
				gapStart = l.places[e.from-1] + 1
			}
			if gap := cells[gapStart:l.places[e.from]]; i > 0 || index(gap, '(') >= 0 {
				out = append(out, []rune(asRead(gap))...)
			}
		}
		aligned := e.word != nil && len(e.word.keys) == e.to-e.from
		for at := e.from; at < e.to && (e.word == nil || aligned); at++ {
			switch c := l.cells[at]; {
			case e.word == nil:
				out = append(out, s.inScript(c, 0))
			case c.key == e.word.keys[at-e.from]:
				out = append(out, s.inScript(c, e.word.spelling[at-e.from]))
			default:
				out = append(out, s.listedForm(e.word, at-e.from))
			}
		}
		for at := 0; e.word != nil && !aligned && at < len(e.word.keys); at++ {
			out = append(out, s.listedForm(e.word, at))
		}
	}
	if rest := cells[l.places[len(l.places)-1]+1:]; index(rest, ')') >= 0 && slices.Contains(out, '(') && path[len(path)-1].to == len(l.cells) {
		out = append(out, ')')
	}
	return string(out)
}

func (s *sheet) listedForm(w *word, at int) rune {
	if s.script == simplified {
		return w.keys[at]
	}
	return w.spelling[at]
}
