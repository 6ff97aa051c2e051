// Package cluster mines the misreadings of CJK terms by the method of Yuen-Hsien Tseng, "Error
// Correction of Chinese OCR Texts for Information Retrieval" (2004). It needs no dictionary and no
// true text: a page repeats its subject's terms, right or wrong (repeats.go); of two terms that
// differ in one character the rarer is taken for a misreading (clusters.go); the characters that
// differ make the confusion table (confusions.go); and clean text weeds out real words (clean.go).
//
// All text that goes in and comes out is folded.
package cluster

import (
	"cmp"
	"iter"
	"slices"
	"sort"

	"github.com/ocrsearch/ocrsearch/internal/packed"
)

// Table is what was mined from a collection. It never changes, and nil is an empty table.
type Table struct {
	terms     packed.Strings // every string that some page repeats
	documents []uint32       // by term: the pages that hold it
	inClean   []uint32       // by term: 1 if it stands in clean text
	// overlap, by term, is how far its variants' missed pages add up to more than the number of
	// distinct pages, since one page may hold several variants.
	overlap    []uint32
	pairs      []pair // sorted by centre, then variant
	confusions map[[2]rune]int
}

type pair struct {
	centre, variant uint32
	right, wrong    rune
	missed          uint32
	dropped         Drop
}

func comparePairs(a, b pair) int {
	return cmp.Or(cmp.Compare(a.centre, b.centre), cmp.Compare(a.variant, b.variant))
}

// Variant is a row of the paper's sixth figure, its nine columns in order.
type Variant struct {
	Term             string
	TermDocuments    int
	Variant          string
	VariantDocuments int
	// Right and Wrong are the characters in which the two differ.
	Right, Wrong rune
	// Confusions is the number of pairs of terms that differ in just these characters.
	Confusions int
	// Missed is the number of pages that hold the variant and not the term.
	Missed int
	// TermMissed is the number of pages that hold some variant of the term and not the term.
	TermMissed int
	// Dropped is Kept, or why search does not use the variant.
	Dropped Drop
}

// Variants lists the variants whose centre is the term, dropped ones too, most missed pages first.
func (t *Table) Variants(term string) []Variant {
	if t == nil {
		return nil
	}
	centre, ok := t.terms.Find(term)
	if !ok {
		return nil
	}
	return t.rows(t.pairsOf(uint32(centre)))
}

// All yields every variant, dropped ones too, term by term.
func (t *Table) All() iter.Seq[Variant] {
	return func(yield func(Variant) bool) {
		if t == nil {
			return
		}
		for rest := t.pairs; len(rest) > 0; {
			pairs := t.pairsOf(rest[0].centre)
			for _, row := range t.rows(pairs) {
				if !yield(row) {
					return
				}
			}
			rest = rest[len(pairs):]
		}
	}
}

// Expand gives the kept variants to search for beside the term. As in the paper's experiment the
// centres are looked for inside the term, so a longer one gains their variants too. Term and Variant
// are then the whole term and its misreading, and the counts are those of the centre within it.
func (t *Table) Expand(term string) []Variant {
	var found []Variant
	seen := map[string]bool{}
	for start, end := range t.centresIn(term) {
		for _, row := range t.Variants(term[start:end]) {
			row.Term, row.Variant = term, term[:start]+row.Variant+term[end:]
			if !seen[row.Variant] && row.Dropped == Kept {
				found = append(found, row)
			}
			seen[row.Variant] = true
		}
	}
	return found
}

// centresIn yields the spans that may be a mined term, each before any that it encloses.
func (t *Table) centresIn(term string) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		var starts []int
		for i := range term {
			starts = append(starts, i)
		}
		starts = append(starts, len(term))
		for length := min(len(starts)-1, longestTerm); length >= shortestTerm; length-- {
			for i := 0; i+length < len(starts); i++ {
				if !yield(starts[i], starts[i+length]) {
					return
				}
			}
		}
	}
}

func (t *Table) pairsOf(centre uint32) []pair {
	from := sort.Search(len(t.pairs), func(i int) bool { return t.pairs[i].centre >= centre })
	to := from
	for to < len(t.pairs) && t.pairs[to].centre == centre {
		to++
	}
	return t.pairs[from:to]
}

// missedInAll is the ninth column for one centre's pairs. The paper calls it the sum of the eighth,
// but its figure (76 against a sum of 77) counts a page once, and so does this.
func (t *Table) missedInAll(pairs []pair) int {
	sum, most := 0, 0
	for _, p := range pairs {
		if p.dropped == Kept {
			sum, most = sum+int(p.missed), max(most, int(p.missed))
		}
	}
	if sum == 0 {
		return 0
	}
	return max(most, sum-int(t.overlap[pairs[0].centre]))
}

func (t *Table) rows(pairs []pair) []Variant {
	var rows []Variant
	termMissed := t.missedInAll(pairs)
	for _, p := range pairs {
		rows = append(rows, t.row(p, termMissed))
	}
	slices.SortStableFunc(rows, func(a, b Variant) int { return cmp.Compare(b.Missed, a.Missed) })
	return rows
}

func (t *Table) row(p pair, termMissed int) Variant {
	return Variant{
		Term: t.terms.At(int(p.centre)), TermDocuments: int(t.documents[p.centre]),
		Variant: t.terms.At(int(p.variant)), VariantDocuments: int(t.documents[p.variant]),
		Right: p.right, Wrong: p.wrong, Confusions: t.Confusion(p.right, p.wrong),
		Missed: int(p.missed), TermMissed: termMissed, Dropped: p.dropped,
	}
}
