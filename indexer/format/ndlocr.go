package format

import (
	"io"

	"github.com/ocrsearch/ocrsearch/indexer/format/internal/markup"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// readNDLOCR reads the XML of the National Diet Library's NDLOCR, NDLOCR-Lite and NDLkotenOCR.
func readNDLOCR(r io.Reader, into *assembler) error {
	_, err := markup.ParseXML(r, func(n *markup.Node) (bool, error) {
		if n.Name != "page" {
			return false, nil
		}
		page := draftPage{width: n.Number("width"), height: n.Number("height"), imageName: n.Attr("imagename")}
		lines := n.Find("line")
		orders := map[string]bool{}
		for _, line := range lines {
			if order := line.Attr("order"); order != "" {
				orders[order] = true
			}
		}
		// Where ORDER starts again in each block, the file's own order is the better one.
		ordered := 2*len(orders) > len(lines)+1 || len(orders) == len(lines)
		if ordered {
			lines = byIndex(lines, func(line *markup.Node) string { return line.Attr("order") })
		}
		for _, line := range lines {
			page.lines = append(page.lines, ndlLine(line))
		}
		switch {
		case len(orders) == 0:
			page.lines = inReadingOrder(page.lines)
		case !ordered:
			page.lines = mendColumns(page.lines)
		}
		return true, into.addPage(page)
	})
	return err
}

func ndlBox(n *markup.Node) ocr.Box {
	return sized(n.Number("x"), n.Number("y"), n.Number("width"), n.Number("height"))
}

func ndlLine(n *markup.Node) draftLine {
	var glyphs []glyph
	for character := range n.All("char") {
		glyphs = append(glyphs, glyph{text: character.Attr("moji"), box: ndlBox(character)})
	}
	whole := piece{text: n.Attr("string"), box: ndlBox(n), confidence: n.Number("conf")}
	return draftLine{box: whole.box, vertical: n.Attr("direction") == "縦", pieces: withGlyphs(whole, glyphs)}
}
