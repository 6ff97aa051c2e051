package ocr_test

import (
	"fmt"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// A term that runs over a line end is one span of the text, and touches both lines' boxes.
func Example() {
	doc := ocr.Document{ID: "a1", Text: "修築鐵\n路工程", Pages: []ocr.Page{{Lines: []ocr.Line{
		{Span: ocr.Span{Start: 0, End: 9}, Box: ocr.Box{0, 0, 90, 30}},
		{Span: ocr.Span{Start: 10, End: 19}, Box: ocr.Box{0, 40, 90, 70}},
	}}}}
	term := ocr.Span{Start: 6, End: 13}
	for _, line := range doc.Pages[0].Lines {
		if line.Overlaps(term) {
			fmt.Println(doc.Text[line.Start:line.End], line.Box)
		}
	}
	// Output:
	// 修築鐵 [0 0 90 30]
	// 路工程 [0 40 90 70]
}
