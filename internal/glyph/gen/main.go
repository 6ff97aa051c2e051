// Command gen writes glyphs.bin from the fonts of Debian's fonts-noto-cjk package.
package main

import (
	"cmp"
	"log"
	"math"
	"os"
	"slices"
	"unicode"

	"github.com/ocrsearch/ocrsearch/internal/glyph"
	"github.com/ocrsearch/ocrsearch/internal/tables"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

const lookAlikes = 64

// family is a folded character with the shapes of its printed forms.
type family struct {
	folded   rune
	everyday bool
	shapes   [][]float32
}

func main() {
	printer, err := newPrinter()
	if err != nil {
		log.Fatal(err)
	}
	var families []family
	var shapes [][]float32
	for r := rune('0'); r <= 0x9FFF; r++ {
		if text.FoldRune(r) != r {
			continue
		}
		f := family{folded: r}
		for _, form := range printedForms(r) {
			if shape := printer.shape(form); shape != nil {
				f.everyday = f.everyday || isEveryday(form)
				f.shapes, shapes = append(f.shapes, shape), append(shapes, shape)
			}
		}
		if f.shapes != nil {
			families = append(families, f)
		}
	}
	reduce := principalComponents(shapes, glyph.Dimensions)
	for _, f := range families {
		for i, shape := range f.shapes {
			f.shapes[i] = reduce(shape)
		}
	}
	var table []byte
	for _, f := range families {
		alike := nearest(f, families)
		for _, shape := range f.shapes {
			table = append(table, byte(f.folded), byte(f.folded>>8))
			for _, x := range shape {
				table = append(table, byte(int8(max(-127, min(127, math.Round(float64(x)*glyph.Unit))))))
			}
			table = append(table, byte(len(alike)))
			for _, r := range alike {
				table = append(table, byte(r), byte(r>>8))
			}
			alike = nil
		}
	}
	if err := os.WriteFile("glyphs.bin", table, 0o644); err != nil {
		log.Fatal(err)
	}
}

func isEveryday(r rune) bool {
	return tables.IsEverydayChinese(r) || tables.IsEverydayJapanese(r) || r >= 'ぁ' && r <= 'ヺ' && text.IsCJK(r)
}

// printedForms leaves out the rare forms of a character that has everyday ones.
func printedForms(folded rune) []rune {
	if folded < unicode.MaxASCII {
		return slices.Compact([]rune{folded, unicode.ToUpper(folded)})
	}
	if forms := slices.DeleteFunc(text.Forms(folded), func(r rune) bool { return !isEveryday(r) }); len(forms) > 0 {
		return forms
	}
	return slices.DeleteFunc(text.Forms(folded), func(r rune) bool { return !tables.InBig5(r) })
}

func nearest(f family, all []family) []rune {
	type scored struct {
		r        rune
		likeness float32
	}
	var near []scored
	for _, other := range all {
		if !other.everyday || other.folded == f.folded {
			continue
		}
		best := float32(0)
		for _, a := range f.shapes {
			for _, b := range other.shapes {
				best = max(best, dot(a, b))
			}
		}
		if best > 0.25 {
			near = append(near, scored{other.folded, best})
		}
	}
	slices.SortStableFunc(near, func(a, b scored) int { return cmp.Compare(b.likeness, a.likeness) })
	var alike []rune
	for _, n := range near[:min(len(near), lookAlikes)] {
		alike = append(alike, n.r)
	}
	return alike
}
