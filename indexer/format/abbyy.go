package format

import (
	"cmp"
	"io"
	"strings"

	"github.com/ocrsearch/ocrsearch/indexer/format/internal/markup"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// readABBYY reads FineReader XML, schemas 6 to 10.
func readABBYY(r io.Reader, into *assembler) error {
	_, err := markup.ParseXML(r, func(n *markup.Node) (bool, error) {
		if n.Name != "page" {
			return n.Name == "region", nil
		}
		page := draftPage{width: n.Number("width"), height: n.Number("height")}
		for _, line := range n.Find("line") {
			page.lines = append(page.lines, abbyyLine(line))
		}
		page.lines = mendColumns(page.lines)
		return true, into.addPage(page)
	})
	return err
}

func abbyyBox(n *markup.Node) ocr.Box {
	return around(n.Number("l"), n.Number("t"), n.Number("r"), n.Number("b"))
}

func abbyyLine(n *markup.Node) draftLine {
	line := draftLine{box: abbyyBox(n)}
	var word []glyph
	var alternatives []string
	endWord := func() {
		if len(word) > 0 {
			line.pieces = append(line.pieces, withGlyphs(piece{alternatives: alternatives}, word)...)
			word, alternatives = nil, nil
		}
	}
	n.Walk(func(n *markup.Node) bool {
		switch n.Name {
		case "formatting":
			if n.Child("charparams") != nil {
				return true
			}
			endWord()
			line.pieces = append(line.pieces, piece{text: cmp.Or(n.OwnText(), " "), joined: true})
		case "wordrecvariants":
			// They stand before the characters of their word.
			endWord()
			for _, variant := range n.Find("varianttext") {
				alternatives = append(alternatives, cmp.Or(strings.TrimSpace(variant.OwnText()), abbyySpelling(variant)))
			}
		case "charparams":
			if g := abbyyGlyph(n); g.text != "" {
				word = append(word, g)
			} else {
				endWord()
			}
		}
		return false
	})
	endWord()
	return line
}

func abbyySpelling(variant *markup.Node) string {
	var spelling strings.Builder
	for character := range variant.All("charparams") {
		spelling.WriteString(strings.TrimSpace(character.OwnText()))
	}
	return spelling.String()
}

func abbyyGlyph(n *markup.Node) glyph {
	g := glyph{text: strings.TrimSpace(n.OwnText()), box: abbyyBox(n), confidence: max(abbyyScore(n), 0)}
	if variants := n.Child("charrecvariants"); variants != nil {
		g.choices = appendChoice(nil, g.text, abbyyScore(n))
		for variant := range variants.All("charrecvariant") {
			g.choices = appendChoice(g.choices, variant.OwnText(), abbyyScore(variant))
		}
	}
	return g
}

// abbyyScore is negative where FineReader writes -1 or 255 for "not known".
func abbyyScore(n *markup.Node) float64 {
	if percent := markup.Number(cmp.Or(n.Attr("charconfidence"), "-1")); percent >= 0 && percent <= 100 {
		return percent / 100
	}
	return -1
}
