package format

import (
	"io"
	"slices"
	"strings"

	"github.com/ocrsearch/ocrsearch/indexer/format/internal/markup"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// The levels of hOCR that matter. Areas, paragraphs and the rest only end a line.
const (
	hocrOther = iota
	hocrPage
	hocrLine
	hocrWord
)

func hocrLevel(n *markup.Node) int {
	for class := range strings.FieldsSeq(n.Attr("class")) {
		switch strings.ToLower(class) {
		case "ocr_page":
			return hocrPage
		case "ocr_line", "ocrx_line":
			return hocrLine
		case "ocrx_word", "ocr_word":
			return hocrWord
		}
	}
	return hocrOther
}

// hocrRank leaves out ocr_word, which early Tesseract wraps around ocrx_word, and ocrx_line,
// which may stand inside ocr_line.
func hocrRank(n *markup.Node) int {
	if class := n.Attr("class"); class == "ocr_word" || class == "ocrx_line" {
		return hocrOther
	}
	return hocrLevel(n)
}

// property reads one of those in a title, such as `bbox 1 2 3 4; x_wconf 90`. Old versions of
// kraken part them with commas.
func property(n *markup.Node, name string) (value string, found bool) {
	for rest := n.Attr("title"); ; {
		before, after, found := strings.Cut(rest, name+" ")
		if !found {
			return "", false
		}
		if rest = after; before != "" && !strings.ContainsAny(before[len(before)-1:], ";, \t\n") {
			continue
		}
		if after = strings.TrimSpace(after); after != "" && (after[0] == '"' || after[0] == '\'') {
			value, _, _ = strings.Cut(after[1:], after[:1])
		} else {
			value, _, _ = strings.Cut(after, ";")
		}
		return strings.TrimSpace(value), true
	}
}

func propertyNumbers(n *markup.Node, names ...string) []float64 {
	for _, name := range names {
		if value, found := property(n, name); found {
			return numbersIn(value)
		}
	}
	return nil
}

func hocrBox(n *markup.Node) ocr.Box {
	return around(propertyNumbers(n, exactBoxProperty, "bbox", "x_bboxes", "poly")...)
}

func readHOCR(r io.Reader, into *assembler) error { return parseHOCR(r, into, into.addPage) }

func parseHOCR(r io.Reader, into *assembler, addPage func(draftPage) error) error {
	pages := 0
	root, err := markup.ParseHTML(r, hocrRank, func(n *markup.Node) (bool, error) {
		if n.Name == "meta" {
			into.describe(n.Attr("name"), n.Attr("content"))
		}
		if hocrLevel(n) != hocrPage {
			return n.Name == "head" || n.Name == "title" || n.Name == "script" || n.Name == "style", nil
		}
		pages++
		return true, addPage(hocrDraft(n, into.verbatim))
	})
	if err != nil {
		return err
	}
	// Some files have no ocr_page, and in others an end tag too many ends it early.
	rest := hocrDraft(root, into.verbatim)
	if pages == 0 || slices.ContainsFunc(rest.lines, func(line draftLine) bool { return line.extent() != ocr.Box{} }) {
		return addPage(rest)
	}
	return nil
}

func hocrDraft(n *markup.Node, verbatim bool) draftPage {
	box := hocrBox(n)
	page := draftPage{width: box[right], height: box[bottom]}
	if page.imageName, _ = property(n, "image"); page.imageName == "" {
		page.imageName, _ = property(n, "file")
	}
	reader := hocrReader{verbatim: verbatim}
	reader.read(n, false)
	reader.endLine()
	if page.lines = reader.lines; !verbatim {
		page.lines = mendColumns(page.lines)
	}
	return page
}

// hocrReader takes text wherever it stands: in words, directly in lines, or in a paragraph
// whose lines are parted by <br>.
type hocrReader struct {
	verbatim bool
	lines    []draftLine
	line     draftLine
}

func (h *hocrReader) endLine() {
	if len(h.line.pieces) > 0 {
		h.lines = append(h.lines, h.line)
	}
	h.line = draftLine{}
}

func (h *hocrReader) read(parent *markup.Node, inLine bool) {
	for _, n := range parent.Children {
		switch level := hocrLevel(n); {
		case n.Name == "":
			if h.verbatim && inLine || !h.verbatim && (len(h.line.pieces) > 0 || strings.TrimSpace(n.Text) != "") {
				h.line.pieces = append(h.line.pieces, piece{text: n.Text, joined: true})
			}
		case level == hocrWord:
			word := hocrPiece(n, h.verbatim)
			word.joined = h.verbatim
			h.line.pieces = append(h.line.pieces, word)
		case level == hocrLine || !inLine && n.Name == "span" && tesseractLineClass(n.Attr("class")):
			h.endLine()
			count := len(h.lines)
			h.line.box = hocrBox(n)
			h.line.vertical = strings.Contains(n.Attr("style"), "vertical-") || strings.Contains(n.Attr("style"), "tb-rl")
			h.read(n, true)
			if h.endLine(); h.verbatim && len(h.lines) == count {
				h.lines = append(h.lines, draftLine{})
			}
		case n.Name == "del" || isChoiceGroup(n):
		case strings.HasSuffix(n.Attr("class"), "_cinfo") && hocrBox(n) != ocr.Box{} && strings.TrimSpace(n.AllText()) != "":
			character := hocrPiece(n, h.verbatim)
			character.text, character.joined = n.AllText(), true
			h.line.pieces = append(h.line.pieces, character)
		case !inLine && oneOf(n.Name, "div p br h1 h2 h3 h4 h5 h6 li tr td th"):
			h.endLine()
			h.read(n, false)
			h.endLine()
		default:
			h.read(n, inLine)
		}
	}
}

// tesseractLineClass knows the classes that Tesseract gives to a line in place of ocr_line.
func tesseractLineClass(class string) bool {
	return oneOf(class, "ocr_header ocr_footer ocr_caption ocr_textfloat")
}
