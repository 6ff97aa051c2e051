package format

import (
	"cmp"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/indexer/format/internal/markup"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// altoReader reads versions 1 to 4. Boxes stay in the file's unit, as the page's size does.
type altoReader struct {
	into         *assembler
	unitsPerInch float64
	// imageName is the whole file's. Our own exports have imageNames, by the page's number.
	imageName  string
	imageNames map[string]string
	// order has the place of each element that a ReadingOrder names.
	order map[string]int
}

func readALTO(r io.Reader, into *assembler) error {
	reader := altoReader{into: into, order: map[string]int{}, imageNames: map[string]string{}}
	_, err := markup.ParseXML(r, reader.visit)
	return err
}

func (a *altoReader) visit(n *markup.Node) (drop bool, err error) {
	switch n.Name {
	case "measurementunit":
		a.unitsPerInch = map[string]float64{"mm10": 254, "inch1200": 1200}[strings.ToLower(strings.TrimSpace(n.OwnText()))]
	case "filename":
		a.imageName = strings.TrimSpace(n.OwnText())
	case "othertag":
		if n.Attr("type") == altoImageTag {
			a.imageNames[n.Attr("label")] = n.Attr("description")
		} else if n.Attr("type") == exportMark {
			a.into.describe(n.Attr("label"), n.Attr("description"))
		}
	case "elementref":
		for id := range strings.FieldsSeq(n.Attr("ref")) {
			if _, known := a.order[id]; !known {
				a.order[id] = len(a.order)
			}
		}
	case "page":
		return true, a.into.addPage(a.page(n))
	}
	return false, nil
}

func altoBox(n *markup.Node) ocr.Box {
	return cmp.Or(
		sized(n.Number("hpos"), n.Number("vpos"), n.Number("width"), n.Number("height")),
		around(numbersIn(n.Child("shape").Child("polygon").Attr("points"))...))
}

func (a *altoReader) page(n *markup.Node) draftPage {
	page := draftPage{width: n.Number("width"), height: n.Number("height"), unitsPerInch: a.unitsPerInch}
	page.imageName = cmp.Or(a.imageNames[strconv.Itoa(len(a.into.document.Pages)+1)], a.imageName)
	if (page.width <= 0 || page.height <= 0) && !a.into.verbatim {
		// The margins reach the edges of the leaf, and so does a print space that starts at its corner.
		edges := union(altoBox(n.Child("rightmargin")), altoBox(n.Child("bottommargin")))
		if space := altoBox(n.Child("printspace")); edges == (ocr.Box{}) && space[left] == 0 && space[top] == 0 {
			edges = space
		}
		page.width, page.height = edges[right], edges[bottom]
	}
	blocks, ordered := a.blocks(n)
	var halves []half
	for _, block := range blocks {
		for line := range block.All("textline") {
			draft := draftLine{box: altoBox(line), vertical: cmp.Or(line.Attr("basedirection"), block.Attr("basedirection")) == "ttb"}
			draft.pieces, halves = a.pieces(line, len(page.lines), halves)
			page.lines = append(page.lines, draft)
		}
	}
	if !a.into.verbatim {
		mendHalves(page.lines, halves)
	}
	if !a.into.verbatim && !ordered {
		page.lines = mendColumns(page.lines)
	}
	return page
}

// blocks returns a page's text blocks, and whether the file states their order.
func (a *altoReader) blocks(page *markup.Node) (blocks []*markup.Node, ordered bool) {
	blocks = page.Find("textblock")
	if len(a.order) == 0 {
		return followNext(blocks), false
	}
	places := map[*markup.Node]int{}
	var place func(n *markup.Node, inherited int)
	place = func(n *markup.Node, inherited int) {
		if own, named := a.order[n.Attr("id")]; named {
			inherited = own
		}
		if places[n] = inherited; n.Name != "textblock" {
			for _, child := range n.Children {
				place(child, inherited)
			}
		}
	}
	place(page, len(a.order))
	slices.SortStableFunc(blocks, func(x, y *markup.Node) int { return cmp.Compare(places[x], places[y]) })
	return blocks, true
}

// followNext puts each block after the one whose IDNEXT names it.
func followNext(blocks []*markup.Node) []*markup.Node {
	byID, follows, taken := map[string]*markup.Node{}, map[string]bool{}, map[*markup.Node]bool{}
	for _, block := range blocks {
		byID[block.Attr("id")], follows[block.Attr("idnext")] = block, true
	}
	delete(byID, "")
	delete(follows, "")
	ordered := make([]*markup.Node, 0, len(blocks))
	// The second round takes the blocks that follow one another in a ring.
	for _, headsOnly := range []bool{true, false} {
		for _, block := range blocks {
			if headsOnly && follows[block.Attr("id")] {
				continue
			}
			for ; block != nil && !taken[block]; block = byID[block.Attr("idnext")] {
				ordered, taken[block] = append(ordered, block), true
			}
		}
	}
	return ordered
}

func (a *altoReader) pieces(line *markup.Node, index int, halves []half) ([]piece, []half) {
	var pieces []piece
	marksSpaces, spaced := line.Child("sp") != nil, false
	for _, n := range line.Children {
		switch n.Name {
		case "sp":
			if spaced = true; a.into.verbatim {
				pieces = append(pieces, piece{text: " ", joined: true})
			}
		case "hyp":
			if len(pieces) > 0 {
				hyphenate(&pieces[len(pieces)-1], n.Attr("content"), altoBox(n))
			}
		case "string":
			word := piece{text: n.Attr("content"), box: altoBox(n), confidence: altoConfidence(n)}
			// Some files leave SP out altogether; others give a String for each character.
			word.joined = a.into.verbatim || marksSpaces && !spaced && utf8.RuneCountInString(word.text) == 1
			for alternative := range n.All("alternative") {
				word.alternatives = append(word.alternatives, alternative.OwnText())
			}
			kind := strings.ToLower(n.Attr("subs_type"))
			if kind == "abbreviation" {
				word.alternatives = append(word.alternatives, n.Attr("subs_content"))
			}
			pieces, spaced = append(pieces, withGlyphs(word, a.glyphs(n))...), false
			if strings.HasPrefix(kind, "hyppart") {
				halves = append(halves, half{index, len(pieces) - 1, kind == "hyppart1", n.Attr("subs_content")})
			}
		}
	}
	return pieces, halves
}

// altoConfidence is WC, or else comes from CC, which runs from 0 (sure) to 9 for each character.
func altoConfidence(n *markup.Node) float64 {
	if confidence := n.Number("wc"); confidence > 1 {
		return confidence / 100
	} else if confidence > 0 {
		return confidence
	}
	var characters []float64
	for _, digit := range n.Attr("cc") {
		if digit >= '0' && digit <= '9' {
			characters = append(characters, 1-float64(digit-'0')/10)
		}
	}
	return mean(characters)
}

func (a *altoReader) glyphs(word *markup.Node) []glyph {
	score := func(n *markup.Node, name string) float64 {
		if n.Attr(name) == "" {
			return -1
		}
		return n.Number(name)
	}
	var glyphs []glyph
	for n := range word.All("glyph") {
		g := glyph{text: n.Attr("content"), box: altoBox(n), confidence: n.Number("gc")}
		if !a.into.verbatim {
			g.choices = appendChoice(nil, g.text, score(n, "gc"))
		}
		for variant := range n.All("variant") {
			g.choices = appendChoice(g.choices, cmp.Or(variant.Attr("content"), variant.OwnText()), score(variant, "vc"))
		}
		glyphs = append(glyphs, g)
	}
	return glyphs
}
