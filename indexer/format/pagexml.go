package format

import (
	"cmp"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/ocrsearch/ocrsearch/indexer/format/internal/markup"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// readPAGE reads PRImA's PAGE XML. A file may repeat its text at the level of region, line, word
// and glyph. The line's is taken, as that is where people correct; the levels below add boxes and
// candidates where they agree with it, and give the text where it has none.
func readPAGE(r io.Reader, into *assembler) error {
	_, err := markup.ParseXML(r, func(n *markup.Node) (bool, error) {
		if n.Name != "page" {
			return false, nil
		}
		page := draftPage{width: n.Number("imagewidth"), height: n.Number("imageheight"), imageName: n.Attr("imagefilename")}
		regions, ordered := pageRegions(n)
		for _, region := range regions {
			page.lines = append(page.lines, regionLines(region)...)
		}
		if !ordered {
			page.lines = mendColumns(page.lines)
		}
		return true, into.addPage(page)
	})
	return err
}

// pageRegions returns the regions that ReadingOrder names, in its order, and then the others.
func pageRegions(page *markup.Node) (regions []*markup.Node, ordered bool) {
	order := map[string]int{}
	var list func(group *markup.Node)
	list = func(group *markup.Node) {
		if id := group.Attr("regionref"); id != "" {
			order[id] = len(order)
		}
		for _, member := range byIndex(group.Children, attributeIndex) {
			list(member)
		}
	}
	if readingOrder := page.Child("readingorder"); readingOrder != nil {
		list(readingOrder)
	}
	places := map[*markup.Node]int{}
	var collect func(parent *markup.Node, inherited int)
	collect = func(parent *markup.Node, inherited int) {
		for _, n := range parent.Children {
			if !strings.HasSuffix(n.Name, "region") && n.Name != "tablecell" {
				continue
			}
			place, named := order[n.Attr("id")]
			if !named {
				place = inherited
			}
			// A region that holds others repeats their text.
			if n.Child("textline") != nil || len(n.Find("textregion")) == 0 && n.Child("tablecell") == nil {
				regions, places[n] = append(regions, n), place
			}
			collect(n, place)
		}
	}
	collect(page, math.MaxInt)
	slices.SortStableFunc(regions, func(a, b *markup.Node) int { return cmp.Compare(places[a], places[b]) })
	return regions, len(order) > 0
}

func attributeIndex(n *markup.Node) string { return n.Attr("index") }

var customIndex = regexp.MustCompile(`readingOrder\s*\{\s*index:\s*(\d+)`)

// lineIndex also knows Transkribus's custom="readingOrder {index:3;}".
func lineIndex(n *markup.Node) string {
	if found := customIndex.FindStringSubmatch(n.Attr("custom")); found != nil {
		return found[1]
	}
	return n.Attr("index")
}

// byIndex sorts a copy. Those without an index come last.
func byIndex(nodes []*markup.Node, index func(*markup.Node) string) []*markup.Node {
	if len(nodes) < 2 {
		return nodes
	}
	places := make(map[*markup.Node]float64, len(nodes))
	for _, n := range nodes {
		places[n] = markup.Number(cmp.Or(index(n), "1e8"))
	}
	return slices.SortedStableFunc(slices.Values(nodes), func(a, b *markup.Node) int { return cmp.Compare(places[a], places[b]) })
}

func regionLines(region *markup.Node) []draftLine {
	nodes := byIndex(slices.Collect(region.All("textline")), lineIndex)
	lines := make([]draftLine, len(nodes))
	hasText := false
	for i, n := range nodes {
		direction := cmp.Or(n.Attr("readingdirection"), region.Attr("readingdirection"))
		lines[i] = draftLine{box: pageBox(n), vertical: direction == "top-to-bottom", pieces: linePieces(n)}
		length, _ := lines[i].length()
		hasText = hasText || length > 0
	}
	if !hasText {
		texts := strings.Split(strings.TrimSpace(pagePiece(region).text), "\n")
		if len(texts) != len(lines) {
			lines = slices.Repeat([]draftLine{{box: pageBox(region)}}, len(texts))
		}
		for i, text := range texts {
			lines[i].pieces = []piece{{text: text}}
		}
	}
	if len(nodes) > 0 && lineIndex(nodes[0]) == "" && region.Attr("textlineorder") != "left-to-right" {
		return mendColumns(lines)
	}
	return lines
}

func linePieces(n *markup.Node) []piece {
	var words []piece
	for word := range n.All("word") {
		words = append(words, withGlyphs(pagePiece(word), pageGlyphs(word))...)
	}
	line := pagePiece(n)
	switch {
	case strings.TrimSpace(line.text) == "":
		return words
	case len(words) > 0:
		return placeWords(line.text, words)
	case line.confidence == 0 && len(line.alternatives) == 0:
		line.box = ocr.Box{}
	}
	return []piece{line}
}

// placeWords cuts a line's text into its words, and the stretches between them that no word spells.
func placeWords(text string, words []piece) []piece {
	const lookAhead = 200
	var pieces []piece
	for _, word := range words {
		word.text, word.joined = strings.TrimSpace(word.text), true
		at := strings.Index(text[:min(len(text), lookAhead+len(word.text))], word.text)
		if word.text == "" || at < 0 {
			continue
		}
		// A short word may be found inside a longer one that was corrected.
		if skipped := text[:at]; skipped != "" && strings.TrimRightFunc(skipped, func(r rune) bool { return unicode.Is(unicode.Latin, r) }) != skipped {
			continue
		}
		pieces = append(pieces, piece{text: text[:at], joined: true}, word)
		text = text[at+len(word.text):]
	}
	return append(pieces, piece{text: text, joined: true})
}

// equivalents returns an element's readings, the lowest index first.
func equivalents(n *markup.Node) (texts []string, scores []float64) {
	for _, equivalent := range byIndex(slices.Collect(n.All("textequiv")), attributeIndex) {
		text := cmp.Or(equivalent.Child("unicode").AllText(), equivalent.Child("plaintext").AllText())
		if strings.TrimSpace(text) != "" {
			texts, scores = append(texts, text), append(scores, markup.Number(cmp.Or(equivalent.Attr("conf"), "-1")))
		}
	}
	return texts, scores
}

func pagePiece(n *markup.Node) piece {
	result := piece{box: pageBox(n)}
	if texts, scores := equivalents(n); len(texts) > 0 {
		result.text, result.alternatives, result.confidence = texts[0], texts[1:], max(scores[0], 0)
	}
	return result
}

func pageGlyphs(word *markup.Node) []glyph {
	var glyphs []glyph
	for n := range word.All("glyph") {
		texts, scores := equivalents(n)
		if len(texts) == 0 {
			continue
		}
		g := glyph{text: texts[0], box: pageBox(n), confidence: max(scores[0], 0)}
		for i, text := range texts {
			g.choices = appendChoice(g.choices, text, scores[i])
		}
		glyphs = append(glyphs, g)
	}
	return glyphs
}

// pageBox also reads the Point elements of the versions before 2013.
func pageBox(n *markup.Node) ocr.Box {
	outline := n.Child("coords")
	coordinates := numbersIn(outline.Attr("points"))
	for point := range outline.All("point") {
		coordinates = append(coordinates, point.Number("x"), point.Number("y"))
	}
	return around(coordinates...)
}
