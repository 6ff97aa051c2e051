package format

// ALTO gives a word that is broken over a line end as two Strings, and the whole word again in the
// SUBS_CONTENT of each. Only the halves go into the text, each with its box and the first with a
// hyphen, as on the page; folding joins them. So the word is found, and is counted once.

import (
	"strings"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// half is a piece that is marked as HypPart1 or HypPart2.
type half struct {
	line, piece int
	first       bool
	whole       string
}

const (
	// joiningHyphens are those that folding joins a word across.
	joiningHyphens = "-¬\u00ad‐⸗"
	anyHyphens     = joiningHyphens + "=–—‑"
)

// hyphenate makes a piece end with one hyphen: mark, if that is one.
func hyphenate(p *piece, mark string, box ocr.Box) {
	if boxHeight(box) == 0 && box != (ocr.Box{}) && p.box != (ocr.Box{}) {
		box[top], box[bottom] = p.box[top], p.box[bottom] // HYP had no HEIGHT before version 3.
	}
	p.box = union(p.box, box)
	if last, _ := utf8.DecodeLastRuneInString(p.text); strings.ContainsRune(joiningHyphens, last) {
		return
	}
	if utf8.RuneCountInString(mark) != 1 || !strings.Contains(joiningHyphens, mark) {
		mark = "-"
	}
	respell(p, strings.TrimRight(p.text, anyHyphens+" ")+mark)
}

// respell changes the end of a piece, and keeps the candidates of its start.
func respell(p *piece, text string) {
	if count := countPositions(text); len(p.choices) > 0 {
		p.choices = padded(p.choices[:min(count, len(p.choices))], count)
	}
	p.text = text
}

func mendHalves(lines []draftLine, halves []half) {
	for i, h := range halves {
		if !h.first {
			continue
		}
		first := &lines[h.line].pieces[h.piece]
		if i+1 < len(halves) && !halves[i+1].first {
			second := &lines[halves[i+1].line].pieces[halves[i+1].piece]
			mendPair(first, second, h.whole)
			if halves[i+1].line == h.line {
				respell(first, strings.TrimRight(first.text, anyHyphens))
				second.joined = true
				continue
			}
		}
		hyphenate(first, "-", ocr.Box{})
	}
}

// mendPair deals with files that put the whole word in the CONTENT of one half, or of both.
func mendPair(first, second *piece, whole string) {
	start, end := strings.TrimRight(first.text, anyHyphens), second.text
	switch characters := []rune(whole); {
	case len(characters) < 2 || start+end == whole:
		return
	case start == whole && (end == whole || end == ""):
		share := 0.5
		if both := boxWidth(first.box) + boxWidth(second.box); both > 0 {
			share = boxWidth(first.box) / both
		}
		cut := min(max(int(share*float64(len(characters))+0.5), 1), len(characters)-1)
		start, end = string(characters[:cut]), string(characters[cut:])
	case end == whole && strings.HasPrefix(whole, start):
		end = strings.TrimPrefix(whole, start)
	case start == whole && strings.HasSuffix(whole, end):
		start = strings.TrimSuffix(whole, end)
	default:
		return
	}
	respell(first, start)
	second.text, second.choices = end, nil
}
