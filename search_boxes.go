package ocrsearch

import (
	"sort"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/layout"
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
	for _, place := range layout.Locate(doc, span) {
		if box := place.Box; box != (ocr.Box{}) {
			boxes = append(boxes, PageBox{Page: place.Page + 1, Box: ocr.Box{rounded(box[0]), rounded(box[1]), rounded(box[2]), rounded(box[3])}})
		}
	}
	return boxes
}
