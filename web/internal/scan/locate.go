// Package scan finds a stretch of text on the scan of its page, and cuts it out as a strip.
package scan

import (
	"image"
	"math"

	"github.com/ocrsearch/ocrsearch/internal/layout"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// Place is where the part of a span that stands in one line is printed, in pixels of the scan.
type Place struct {
	// Page indexes the document's pages.
	Page     int
	Span     ocr.Span
	Box      image.Rectangle
	Line     image.Rectangle
	Vertical bool
}

// Size is a page's size in pixels: that of its scan or, with no scan, of its layout.
func Size(page ocr.Page) image.Point {
	if page.Image != nil {
		return image.Pt(page.Image.Width, page.Image.Height)
	}
	return image.Pt(int(math.Ceil(page.Width)), int(math.Ceil(page.Height)))
}

// Locate is layout.Locate in pixels, less what lies off the page.
func Locate(document *ocr.Document, span ocr.Span) []Place {
	var places []Place
	for _, p := range layout.Locate(document, span) {
		page := document.Pages[p.Page]
		if box := pixels(page, p.Box); !box.Empty() {
			places = append(places, Place{p.Page, p.Span, box, pixels(page, p.Line), p.Vertical})
		}
	}
	return places
}

func pixels(page ocr.Page, box ocr.Box) image.Rectangle {
	size := Size(page)
	x, y := 1.0, 1.0
	if page.Width > 0 && page.Height > 0 {
		x, y = float64(size.X)/page.Width, float64(size.Y)/page.Height
	}
	round := func(v float64) int { return int(math.Round(v)) }
	scaled := image.Rect(round(box[0]*x), round(box[1]*y), round(box[2]*x), round(box[3]*y))
	if size == (image.Point{}) {
		return scaled
	}
	return scaled.Intersect(image.Rectangle{Max: size})
}
