// Package layout finds where a span of a document's text is printed.
package layout

import (
	"slices"
	"sort"
	"unicode"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// neighbours is how many words on each side have a say in where a span stands.
const neighbours = 3

// Place is where the part of a span that stands in one line is printed, in the units of its page.
type Place struct {
	// Page indexes the document's pages.
	Page int
	Span ocr.Span
	// Box is as thick as the print around it, and Line is the box of the whole line.
	Box, Line ocr.Box
	Vertical  bool
}

// Locate gives one place for each line that the span touches, in reading order. Lines with no box
// give none. An empty span, where text was put in, takes the place of what follows it.
func Locate(document *ocr.Document, span ocr.Span) []Place {
	if span.Start == span.End {
		span.End = nextCharacter(document.Text, span.End)
	}
	var places []Place
	first := sort.Search(len(document.Pages), func(i int) bool { return document.Pages[i].End > span.Start })
	for p := first; p < len(document.Pages) && document.Pages[p].Start < span.End; p++ {
		for _, printed := range document.Pages[p].Lines {
			if !printed.Overlaps(span) || printed.End > len(document.Text) {
				continue
			}
			if l := newLine(document.Text, printed); l.Box != (ocr.Box{}) {
				part := ocr.Span{Start: max(span.Start, l.Start), End: min(span.End, l.End)}
				places = append(places, Place{p, part, l.boxOf(part), l.Box, l.Vertical})
			}
		}
	}
	return places
}

func nextCharacter(text string, at int) int {
	for i := range text[min(at, len(text)):] {
		if i > 0 {
			return at + i
		}
	}
	return max(at, len(text))
}

// line has only the words that have boxes.
type line struct {
	ocr.Line
	text string
	// along indexes a box's start in the direction of reading: left, or top for a column.
	along int
	// ems[i] is the width of the line's first i bytes.
	ems []float64
}

func newLine(text string, printed ocr.Line) line {
	l := line{Line: printed, text: text, ems: widths(text[printed.Start:printed.End])}
	l.Words = slices.DeleteFunc(slices.Clone(l.Words), func(w ocr.Word) bool {
		return w.Box == (ocr.Box{}) || w.Start < l.Start || w.End > l.End || l.em(w.End) <= l.em(w.Start)
	})
	if l.Vertical {
		l.along = 1
	}
	if l.Box == (ocr.Box{}) {
		l.Box = union(l.Words)
	}
	return l
}

// widths takes a space after a wide character to be the engine's, and not printed. Engines also
// give ASCII for the full-width punctuation that follows one.
func widths(text string) []float64 {
	ems := make([]float64, len(text)+1)
	total, afterWide := 0.0, false
	for i, r := range text {
		ems[i] = total
		switch {
		case r >= 0x2E80 || afterWide && unicode.IsPunct(r):
			total, afterWide = total+1, r >= 0x2E80
		case !afterWide || !unicode.IsSpace(r):
			total, afterWide = total+0.5, false
		}
	}
	ems[len(text)] = total
	return ems
}

func (l line) em(offset int) float64 { return l.ems[offset-l.Start] }

func (l line) boxOf(part ocr.Span) ocr.Box {
	box := l.Box
	if part == l.Span {
		return box
	}
	first := sort.Search(len(l.Words), func(i int) bool { return l.Words[i].End > part.Start })
	last := sort.Search(len(l.Words), func(i int) bool { return l.Words[i].Start >= part.End }) - 1
	var start, end float64
	switch {
	case first > last:
		start, end = l.within(l.Span, l.Box, part.Start), l.within(l.Span, l.Box, part.End)
	case l.isRagged():
		start, end = l.onGrid(part.Start, l.around(first, first)), l.onGrid(part.End, l.around(last, last))
		box = l.usualBox(l.around(first, last))
	default:
		start, end = l.within(l.Words[first].Span, l.Words[first].Box, part.Start), l.within(l.Words[last].Span, l.Words[last].Box, part.End)
		// A skewed line's box is thicker than its print, and one word's is as thin as its ink.
		box = union(l.around(first, last))
	}
	if end <= start { // print that runs from the right, or boxes that make no sense
		if first > last {
			return box
		}
		return union(l.Words[first : last+1])
	}
	box[l.along], box[l.along+2] = start, end
	return box
}

func (l line) around(first, last int) []ocr.Word {
	return l.Words[max(0, first-neighbours):min(len(l.Words), last+1+neighbours)]
}

// within places a byte in the box of a word or line, by the widths of its characters.
func (l line) within(span ocr.Span, box ocr.Box, offset int) float64 {
	share := (l.em(min(max(offset, span.Start), span.End)) - l.em(span.Start)) / max(0.5, l.em(span.End)-l.em(span.Start))
	return box[l.along] + share*(box[l.along+2]-box[l.along])
}

func union(words []ocr.Word) (box ocr.Box) {
	for i, word := range words {
		if b := word.Box; i == 0 {
			box = b
		} else {
			box = ocr.Box{min(box[0], b[0]), min(box[1], b[1]), max(box[2], b[2]), max(box[3], b[3])}
		}
	}
	return box
}
