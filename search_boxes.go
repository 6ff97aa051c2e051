package ocrsearch

import (
	"sort"
	"strings"
	"unicode"

	"github.com/ocrsearch/ocrsearch/internal/text"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// pageAt is the number, from 1, of the page that has a byte of the text.
func pageAt(doc *ocr.Document, offset int) int {
	if len(doc.Pages) == 0 {
		return 1 + strings.Count(doc.Text[:min(offset, len(doc.Text))], "\f")
	}
	return max(1, sort.Search(len(doc.Pages), func(i int) bool { return doc.Pages[i].Start > offset }))
}

// boxesOf gives a box for each line that a span runs over.
func boxesOf(doc *ocr.Document, span ocr.Span) (boxes []PageBox) {
	if len(doc.Pages) == 0 {
		return nil
	}
	// Text that a correction put in has no width in the OCR: it takes the box of what follows.
	span.End = max(span.End, span.Start+1)
	for i := pageAt(doc, span.Start) - 1; i < len(doc.Pages) && doc.Pages[i].Start < span.End; i++ {
		for _, line := range doc.Pages[i].Lines {
			if !line.Overlaps(span) {
				continue
			}
			if box := boxInLine(doc.Text, line, span); box != (ocr.Box{}) {
				boxes = append(boxes, PageBox{Page: i + 1, Box: box})
			}
		}
	}
	return boxes
}

func boxInLine(content string, line ocr.Line, span ocr.Span) (box ocr.Box) {
	for _, word := range line.Words {
		if !word.Overlaps(span) || word.Box == (ocr.Box{}) {
			continue
		}
		part := partOfBox(content, word.Span, word.Box, span, line.Vertical)
		if box == (ocr.Box{}) {
			box = part
		}
		box = ocr.Box{min(box[0], part[0]), min(box[1], part[1]), max(box[2], part[2]), max(box[3], part[3])}
	}
	if box == (ocr.Box{}) && line.Box != (ocr.Box{}) {
		return partOfBox(content, line.Span, line.Box, span, line.Vertical)
	}
	return box
}

// partOfBox estimates where a span lies in the box of a longer stretch of text.
func partOfBox(content string, whole ocr.Span, box ocr.Box, span ocr.Span, vertical bool) ocr.Box {
	var before, through, total float64
	stretch := content[min(whole.Start, len(content)):min(whole.End, len(content))]
	// Engines put spaces between CJK characters where the print has none.
	spaced := !text.HasCJK(stretch)
	for i, r := range stretch {
		if spaced || !unicode.IsSpace(r) {
			total += float64(columnsOf(r))
		}
		if whole.Start+i < span.Start {
			before = total
		}
		if whole.Start+i < span.End {
			through = total
		}
	}
	if total == 0 {
		return box
	}
	axis := 0
	if vertical {
		axis = 1
	}
	start, length := box[axis], box[axis+2]-box[axis]
	box[axis], box[axis+2] = rounded(start+length*before/total), rounded(start+length*through/total)
	return box
}
