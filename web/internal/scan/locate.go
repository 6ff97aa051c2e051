// Package scan finds a stretch of text on the scan of its page, and cuts it out as a strip.
package scan

import (
	"image"
	"math"
	"sort"
	"unicode"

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

// Locate gives one place for each line that the span touches, in reading order. Lines with no box give none.
func Locate(document *ocr.Document, span ocr.Span) []Place {
	var places []Place
	first := sort.Search(len(document.Pages), func(i int) bool { return document.Pages[i].End > span.Start })
	for p := first; p < len(document.Pages) && document.Pages[p].Start < span.End; p++ {
		page := document.Pages[p]
		for _, line := range page.Lines {
			if !line.Overlaps(span) {
				continue
			}
			whole := lineBox(line)
			part := ocr.Span{Start: max(span.Start, line.Start), End: min(span.End, line.End)}
			box := pixels(page, partBox(document.Text, line, whole, part))
			if !box.Empty() {
				places = append(places, Place{p, part, box, pixels(page, whole), line.Vertical})
			}
		}
	}
	return places
}

func lineBox(line ocr.Line) ocr.Box {
	box := line.Box
	if box == (ocr.Box{}) {
		for _, word := range line.Words {
			box = union(box, word.Box)
		}
	}
	return box
}

// partBox is as thick as the line, since engines draw a word's box tight around its ink.
func partBox(text string, line ocr.Line, whole ocr.Box, part ocr.Span) ocr.Box {
	if part == line.Span {
		return whole
	}
	along := 0
	if line.Vertical {
		along = 1
	}
	var box ocr.Box
	for _, word := range line.Words {
		if word.Overlaps(part) && word.Box != (ocr.Box{}) {
			box = union(box, share(text, word.Span, word.Box, part, along))
		}
	}
	if box == (ocr.Box{}) {
		box = share(text, line.Span, whole, part, along)
	}
	across := 1 - along
	box[across], box[across+2] = whole[across], whole[across+2]
	return box
}

// share cuts from the box of a word or line the piece that part takes up, by the widths of the characters.
func share(text string, outer ocr.Span, box ocr.Box, part ocr.Span, along int) ocr.Box {
	total := width(text[outer.Start:outer.End])
	if total == 0 {
		return box
	}
	origin, length := box[along], box[along+2]-box[along]
	box[along] = origin + length*width(text[outer.Start:max(outer.Start, part.Start)])/total
	box[along+2] = origin + length*width(text[outer.Start:min(outer.End, part.End)])/total
	return box
}

// width counts in ems. A space after a wide character is the engine's, and was not printed.
func width(text string) float64 {
	var ems float64
	wide := false
	for _, r := range text {
		if unicode.IsSpace(r) && wide {
			continue
		}
		if wide = r >= 0x2E80; wide {
			ems++
		} else {
			ems += 0.5
		}
	}
	return ems
}

func union(a, b ocr.Box) ocr.Box {
	switch {
	case a == ocr.Box{}:
		return b
	case b == ocr.Box{}:
		return a
	}
	return ocr.Box{min(a[0], b[0]), min(a[1], b[1]), max(a[2], b[2]), max(a[3], b[3])}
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
