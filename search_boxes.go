package ocrsearch

import (
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/layout"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// pageStarts gives the offset at which each page of the text begins.
func pageStarts(doc *ocr.Document) (starts []int) {
	for _, page := range doc.Pages {
		starts = append(starts, page.Start)
	}
	if len(starts) == 0 {
		at := 0
		for page := range strings.SplitAfterSeq(doc.Text, "\f") {
			starts, at = append(starts, at), at+len(page)
		}
	}
	return starts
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
