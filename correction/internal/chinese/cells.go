package chinese

import (
	"unicode"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/correction/internal/reading"
	"github.com/ocrsearch/ocrsearch/internal/text"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// cell is what one correction can replace: a CJK character, or a run of digits, letters or
// punctuation. White space belongs to no cell, so a word runs on over a line end.
type cell struct {
	ocr.Span
	symbol rune
	// read names the cell in the channel, and is 0 if the cell must stay as it is.
	read rune
	// position is the index of its first character among the document's candidates.
	position int
	// startsLine says that a line end stands before it.
	startsLine bool
}

// twoCharacters marks a read that is two letters or digits, as 11 is for 口. It is beyond Unicode.
const twoCharacters = 1 << 24

func cellsOf(s string) []cell {
	cells := make([]cell, 0, len(s)/3)
	position, newLine, spaced := 0, true, false
	for at := 0; at < len(s); {
		r, size := utf8.DecodeRuneInString(s[at:])
		span := ocr.Span{Start: at, End: at + size}
		at += size
		if unicode.IsSpace(r) {
			newLine, spaced = newLine || r == '\n' || r == '\r' || r == '\f', true
			continue
		}
		c := cell{Span: span, symbol: reading.Symbol(r), position: position, startsLine: newLine}
		switch {
		case reading.IsUnread(r) && size > 1:
			c.symbol, c.read = unicode.ReplacementChar, unicode.ReplacementChar
		case c.symbol != reading.Pause:
			c.read = text.FoldRune(r)
		}
		if n := len(cells) - 1; n >= 0 && cells[n].symbol == c.symbol && !reading.IsCharacter(c.symbol) {
			last := &cells[n]
			if last.End = c.End; last.read > 0 && last.read < 0x80 && c.read < 0x80 && !spaced {
				last.read = twoCharacters | last.read<<8 | c.read
			} else {
				last.read = 0
			}
		} else {
			cells = append(cells, c)
		}
		position, newLine, spaced = position+1, false, false
	}
	// Letters or digits stand for a character only beside one.
	for i := range cells {
		beside := i > 0 && reading.IsCharacter(cells[i-1].symbol) || i+1 < len(cells) && reading.IsCharacter(cells[i+1].symbol)
		if !beside && !text.IsCJK(cells[i].symbol) {
			cells[i].read = 0
		}
	}
	return cells
}

// IsChinese reports whether a text has Han characters, and too little kana or hangul to be
// Japanese or Korean. Engines do put a stray one in Chinese.
func IsChinese(s string) bool {
	han, other := 0, 0
	for _, r := range s {
		if r >= 0x4E00 && r <= 0x9FFF || text.IsCJK(r) && unicode.Is(unicode.Han, r) {
			han++
		} else if text.IsCJK(r) && !unicode.Is(unicode.Bopomofo, r) {
			other++
		}
	}
	return han > 4*other
}

func symbolsOf(cells []cell) []rune {
	symbols := make([]rune, len(cells))
	for i, c := range cells {
		symbols[i] = c.symbol
	}
	return symbols
}
