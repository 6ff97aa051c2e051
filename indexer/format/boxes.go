package format

import (
	"math"
	"strings"
	"unicode"

	"github.com/ocrsearch/ocrsearch/indexer/format/internal/markup"
	"github.com/ocrsearch/ocrsearch/internal/text"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// The sides of an ocr.Box.
const (
	left = iota
	top
	right
	bottom
)

func boxWidth(b ocr.Box) float64  { return b[right] - b[left] }
func boxHeight(b ocr.Box) float64 { return b[bottom] - b[top] }

// around is the box around points given as x, y, x, y…. It is the zero Box if they span nothing.
func around(coordinates ...float64) ocr.Box {
	if len(coordinates) < 4 {
		return ocr.Box{}
	}
	box := ocr.Box{coordinates[0], coordinates[1], coordinates[0], coordinates[1]}
	for i := 2; i+1 < len(coordinates); i += 2 {
		x, y := coordinates[i], coordinates[i+1]
		box = ocr.Box{min(box[left], x), min(box[top], y), max(box[right], x), max(box[bottom], y)}
	}
	if boxWidth(box) == 0 && boxHeight(box) == 0 {
		return ocr.Box{}
	}
	return box
}

func sized(x, y, width, height float64) ocr.Box {
	// Without rounding, 0.1 and 0.2 would not add up to 0.3.
	sum := func(a, b float64) float64 { return math.Round((a+b)*1e6) / 1e6 }
	return around(x, y, sum(x, width), sum(y, height))
}

func union(a, b ocr.Box) ocr.Box {
	switch (ocr.Box{}) {
	case a:
		return b
	case b:
		return a
	}
	return around(append(a[:], b[:]...)...)
}

// numbersIn reads the numbers of "10,20 30,40" or "10 20 30 40", up to the first word.
func numbersIn(list string) []float64 {
	var numbers []float64
	for field := range strings.FieldsFuncSeq(list, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(",()[]", r) }) {
		if unicode.IsLetter(rune(field[0])) {
			break
		}
		numbers = append(numbers, markup.Number(field))
	}
	return numbers
}

// extent is the line's box, or else the box around its pieces.
func (l draftLine) extent() ocr.Box {
	box := l.box
	if box == (ocr.Box{}) {
		for _, p := range l.pieces {
			box = union(box, p.box)
		}
	}
	return box
}

// length counts the line's characters, and those of them that are CJK.
func (l draftLine) length() (all, cjk int) {
	for _, p := range l.pieces {
		for _, r := range p.text {
			if text.IsCJK(r) {
				cjk++
			}
		}
		all += countPositions(p.text)
	}
	return all, cjk
}

// isVertical is true of a column of CJK print, and not of a Latin caption turned on its side.
func (l draftLine) isVertical() bool {
	box := l.extent()
	if l.vertical || boxHeight(box) <= 1.4*boxWidth(box) {
		return l.vertical
	}
	all, cjk := l.length()
	return all > 1 && 3*cjk >= all
}
