package format

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/text"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// glyph is one character with its own box or candidates.
type glyph struct {
	text       string
	box        ocr.Box
	confidence float64
	choices    []choice
}

// wordOf makes one piece of glyphs.
func wordOf(glyphs []glyph) piece {
	var word piece
	var spelling strings.Builder
	scored := 0
	for _, g := range glyphs {
		spelling.WriteString(g.text)
		word.box = union(word.box, g.box)
		if g.confidence > 0 {
			word.confidence += g.confidence
			scored++
		}
		if count := countPositions(g.text); count == 1 {
			word.choices = append(word.choices, g.choices)
		} else {
			word.choices = padded(word.choices, len(word.choices)+count)
		}
	}
	word.text, word.confidence = spelling.String(), word.confidence/float64(max(scored, 1))
	return word
}

// piecesOf makes pieces of glyphs with no space among them. A CJK character keeps its own box.
func piecesOf(glyphs []glyph) []piece {
	var pieces []piece
	for start, end := 0, 1; start < len(glyphs); end++ {
		if end == len(glyphs) || text.HasCJK(glyphs[end].text) || text.HasCJK(glyphs[end-1].text) {
			pieces = append(pieces, wordOf(glyphs[start:end]))
			pieces[len(pieces)-1].joined = start > 0
			start = end
		}
	}
	return pieces
}

// withGlyphs adds what a word's glyphs know, provided that they spell it.
func withGlyphs(word piece, glyphs []glyph) []piece {
	spelt := wordOf(glyphs)
	if word.text == "" {
		word.text = spelt.text
	}
	if !slices.Equal(printed(spelt.text), printed(word.text)) || len(glyphs) == 0 {
		return []piece{word}
	}
	placed := !slices.ContainsFunc(glyphs, func(g glyph) bool { return g.box == ocr.Box{} })
	if pieces := piecesOf(glyphs); placed && len(word.alternatives) == 0 && text.HasCJK(word.text) && spelt.text == word.text {
		for i := range pieces {
			pieces[i].confidence = cmp.Or(pieces[i].confidence, word.confidence)
		}
		pieces[0].joined = word.joined
		return pieces
	}
	word.choices, word.box, word.confidence = spelt.choices, cmp.Or(word.box, spelt.box), cmp.Or(word.confidence, spelt.confidence)
	return []piece{word}
}
