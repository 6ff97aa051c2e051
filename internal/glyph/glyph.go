// Package glyph says how alike two characters look in print. Its table is made from fonts alone,
// so it favours no OCR engine. It takes folded characters, and compares their everyday forms.
package glyph

import (
	_ "embed"
	"iter"
	"sync"
)

//go:generate go run ./gen

// table has a record for each printed form, those of one folded character together: the folded
// character (2 bytes, little-endian), its shape (Dimensions signed bytes, a unit vector times
// Unit) and, after a byte that says how many, its look-alikes (2 bytes each).
//
//go:embed glyphs.bin
var table string

// The size and scale of a shape.
const (
	Dimensions = 64
	Unit       = 250
)

// offsets has one more than the offset of each character's first record, or 0.
var offsets = sync.OnceValue(func() *[0x10000]int32 {
	var first [0x10000]int32
	for at := 0; at < len(table); at = next(at) {
		if r := character(at); first[r] == 0 {
			first[r] = int32(at + 1)
		}
	}
	return &first
})

func character(at int) rune { return rune(table[at]) | rune(table[at+1])<<8 }

func next(at int) int { return at + 3 + Dimensions + 2*int(table[at+2+Dimensions]) }

// find gives the offset of r's first record, or the end of the table.
func find(r rune) int {
	if r > 0xFFFF || offsets()[r] == 0 {
		return len(table)
	}
	return int(offsets()[r]) - 1
}

// Likeness is about 1 for the same shape, above 0.6 for look-alikes, and about 0 for unrelated
// characters or one that the table lacks. It has Han characters, kana, letters and digits.
func Likeness(a, b rune) float64 {
	best := int32(0)
	for i := find(a); i < len(table) && character(i) == a; i = next(i) {
		for j := find(b); j < len(table) && character(j) == b; j = next(j) {
			best = max(best, dot(table[i+2:i+2+Dimensions], table[j+2:j+2+Dimensions]))
		}
	}
	return min(1, float64(best)/(Unit*Unit))
}

func dot(a, b string) int32 {
	var sum int32
	for b = b[:len(a)]; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		sum += int32(int8(a[0]))*int32(int8(b[0])) + int32(int8(a[1]))*int32(int8(b[1])) +
			int32(int8(a[2]))*int32(int8(b[2])) + int32(int8(a[3]))*int32(int8(b[3]))
	}
	return sum
}

// LookAlikes gives up to 64 everyday characters that look most like r, the likest first.
func LookAlikes(r rune) iter.Seq[rune] {
	return func(yield func(rune) bool) {
		if at := find(r); at < len(table) {
			for i, end := at+3+Dimensions, next(at); i < end; i += 2 {
				if !yield(character(i)) {
					return
				}
			}
		}
	}
}
