package layout

import (
	"slices"
	"strings"
	"unicode"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// Tesseract's LSTM does not find the edges of Chinese characters: a box may be a sliver of its
// character, or run over the next four. But Chinese is set on a grid, and the boxes begin at a
// steady distance into their characters. So where a line's boxes are of widths that its characters
// cannot have, each word nearby gives one vote on where the grid lies, and the median wins. Lines
// from engines that box characters well are left as they are.

// lag is that distance, in characters. In 122 lines of fixtures/demo whose grid is known it was
// 0.38 at the median, in rows and in columns alike, and between 0.2 and 0.6 for seven words in ten.
const lag = 0.38

func (l line) pitch() float64 {
	return (l.Box[l.along+2] - l.Box[l.along]) / l.em(l.End)
}

// isRagged reports whether more than a fifth of the line's Han words are far off its pitch,
// or one of them runs a whole character into the next.
func (l line) isRagged() bool {
	words, off, pitch := 0, 0, l.pitch()
	for i, word := range l.Words {
		if strings.ContainsFunc(l.text[word.Start:word.End], func(r rune) bool { return !unicode.Is(unicode.Han, r) }) {
			continue
		}
		if i+1 < len(l.Words) {
			if next := l.Words[i+1].Box[l.along]; next > word.Box[l.along] && word.Box[l.along+2]-next > pitch {
				return true
			}
		}
		words++
		if ratio := (word.Box[l.along+2] - word.Box[l.along]) / (l.em(word.End) - l.em(word.Start)) / pitch; ratio < 0.7 || ratio > 1.3 {
			off++
		}
	}
	return words >= 4 && off*5 > words
}

func (l line) onGrid(offset int, voters []ocr.Word) float64 {
	low, high := l.Box[l.along], l.Box[l.along+2]
	switch offset {
	case l.Start:
		return low
	case l.End:
		return high
	}
	votes := make([]float64, len(voters))
	for i, word := range voters {
		ems := l.em(offset) - l.em(word.Start)
		if word.Start != l.Start { // a line's first box begins where its ink does
			ems -= lag
		}
		votes[i] = word.Box[l.along] + ems*l.pitch()
	}
	return min(max(median(votes), low), high)
}

// usualBox has the median of each side, as some ragged boxes also reach into the next line.
func (l line) usualBox(words []ocr.Word) (box ocr.Box) {
	for side := range box {
		sides := make([]float64, len(words))
		for i, word := range words {
			sides[i] = word.Box[side]
		}
		box[side] = median(sides)
	}
	if across := 1 - l.along; box[across+2]-box[across] < l.pitch()/2 { // mostly punctuation
		return union(words)
	}
	return box
}

func median(values []float64) float64 {
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}
