package model

import (
	"cmp"
	"slices"
	"sort"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/cluster"
	"github.com/ocrsearch/ocrsearch/internal/glyph"
)

// Variant is a likely misreading of a term. Both are folded.
type Variant struct {
	Term, Text string
	// TermDocuments and Documents count the documents that hold the term, and the variant.
	TermDocuments, Documents int
	// Meant and Read are where the two differ, and Pairs is how many pairs of terms differ so.
	Meant, Read string
	Pairs       int
	// Missed counts the documents that hold the variant but not the term; TermMissed those that
	// hold any of the term's variants but not the term.
	Missed, TermMissed int
	// Clustered is set if Tseng's or Taghva's method found it.
	Clustered bool
	// Probability is the mean over its places by the matching model, or 0 if that did not list it.
	Probability float64
}

// Terms are in the order of their text.
type Terms []Term

// Term is a common word of the collection, with the variants that the matching model believes in.
type Term struct {
	Text string
	// Missed counts the documents that hold one of its variants but not the term.
	Documents, Missed int
	Guesses           []Guess
}

// Guess is a variant of a Term.
type Guess struct {
	Text              string
	Documents, Missed int
	Probability       float64
}

// Confusion is one thing read for another: a character, or a few letters. Both are folded.
type Confusion struct {
	Meant, Read string
	// Pairs counts the clustered pairs of terms that differ so: Tseng's figure.
	Pairs int
	// Count is the estimated number of places in the collection where it happened.
	Count int
}

// Variants lists every variant, by term. The caller must not change it.
func (m *Model) Variants() []Variant {
	if m == nil {
		return nil
	}
	return m.variants()
}

// VariantsOf lists a folded term's variants. The caller must not change it.
func (m *Model) VariantsOf(term string) []Variant {
	all := m.Variants()
	start, _ := slices.BinarySearchFunc(all, term, func(v Variant, term string) int { return cmp.Compare(v.Term, term) })
	all = all[start:]
	return all[:sort.Search(len(all), func(i int) bool { return all[i].Term != term })]
}

// Confusions lists the confusions, commonest first. The caller must not change it.
func (m *Model) Confusions() []Confusion {
	if m == nil {
		return nil
	}
	return m.confusions()
}

func (m *Model) listVariants() []Variant {
	var all []Variant
	rows, pairs, termMissed := map[[2]string]int{}, map[[2]string]int{}, map[string]int{}
	add := func(v Variant) {
		rows[[2]string{v.Term, v.Text}], all = len(all), append(all, v)
		pairs[[2]string{v.Meant, v.Read}]++
	}
	for v := range m.Tseng.All() {
		if v.Dropped == cluster.Kept {
			add(Variant{v.Term, v.Variant, v.TermDocuments, v.VariantDocuments, string(v.Right), string(v.Wrong), v.Confusions, v.Missed, 0, true, 0})
			termMissed[v.Term] = v.TermMissed
		}
	}
	for _, term := range m.Terms {
		termMissed[term.Text] = max(termMissed[term.Text], term.Missed)
		for _, guess := range term.Guesses {
			if row, listed := rows[[2]string{term.Text, guess.Text}]; listed {
				all[row].Probability = guess.Probability
			} else {
				meant, read := difference(term.Text, guess.Text)
				add(Variant{term.Text, guess.Text, term.Documents, guess.Documents, meant, read, 0, guess.Missed, 0, false, guess.Probability})
			}
		}
	}
	for i := range all {
		v := &all[i]
		if v.TermMissed = termMissed[v.Term]; !v.Clustered {
			v.Pairs = pairs[[2]string{v.Meant, v.Read}]
		}
	}
	for _, v := range m.Taghva.Variants() {
		all = append(all, Variant(v))
	}
	slices.SortFunc(all, func(a, b Variant) int {
		return cmp.Or(cmp.Compare(a.Term, b.Term), b.Missed-a.Missed, cmp.Compare(a.Text, b.Text))
	})
	return all
}

// difference cuts off what two strings begin and end with alike.
func difference(a, b string) (string, string) {
	x, y := []rune(a), []rune(b)
	for len(x) > 0 && len(y) > 0 && x[0] == y[0] {
		x, y = x[1:], y[1:]
	}
	for len(x) > 0 && len(y) > 0 && x[len(x)-1] == y[len(y)-1] {
		x, y = x[:len(x)-1], y[:len(y)-1]
	}
	return string(x), string(y)
}

// Mining's estimates are good evidence together, but one that is small is often wrong by itself,
// most of all in a small collection. So a confusion is listed only if a variant shows it, or it is
// expected in a few places and the two look alike, or in many.
const (
	fewPlaces, manyPlaces = 2, 12
	listedLikeness        = 0.6
)

func (m *Model) listConfusions() []Confusion {
	// shown counts, for each pair, the documents of the variant that has it most.
	shown := map[[2]rune]int{}
	for _, p := range m.Table.Pairs() {
		pair := [2]rune{rune(p.Meant), rune(p.Read)}
		if p.Read.IsCharacter() && (p.Count >= manyPlaces || p.Count >= fewPlaces && glyph.Likeness(pair[0], pair[1]) >= listedLikeness) {
			shown[pair] = 0
		}
	}
	for _, term := range m.Terms {
		for _, guess := range term.Guesses {
			if meant, read := difference(term.Text, guess.Text); utf8.RuneCountInString(meant) == 1 && utf8.RuneCountInString(read) == 1 {
				pair := [2]rune([]rune(meant + read))
				shown[pair] = max(shown[pair], guess.Documents)
			}
		}
	}
	for _, c := range m.Tseng.Confusions() {
		shown[[2]rune{c.Right, c.Wrong}] = max(shown[[2]rune{c.Right, c.Wrong}], c.Count)
	}
	var all []Confusion
	for pair, documents := range shown {
		all = append(all, Confusion{string(pair[0]), string(pair[1]), m.Tseng.Confusion(pair[0], pair[1]), max(documents, m.Places(pair[0], pair[1]))})
	}
	for _, c := range m.Taghva.Confusions() {
		all = append(all, Confusion(c))
	}
	slices.SortFunc(all, func(a, b Confusion) int {
		return cmp.Or(b.Count-a.Count, b.Pairs-a.Pairs, cmp.Compare(a.Meant, b.Meant), cmp.Compare(a.Read, b.Read))
	})
	return all
}
