// Package confusion holds how a collection's characters were misread, and from that gives the
// probability of any misreading, seen or not.
package confusion

import (
	"cmp"
	"math"
	"slices"

	"github.com/ocrsearch/ocrsearch/internal/glyph"
	"github.com/ocrsearch/ocrsearch/internal/ngram"
)

// Pair is one character read for another, with the expected number of places where it was.
type Pair struct {
	Meant, Read ngram.Symbol
	Count       float32
}

// Table is never changed once made.
type Table struct {
	// byMeant and byRead hold the same pairs, each symbol's commonest first.
	byMeant, byRead []Pair
	counts          map[uint32]float32
	symbols         [ngram.Symbols]symbol
	// wrongness is 0 for all but CJK characters.
	wrongness [ngram.Symbols]float32
	// seen and errors are totals over CJK characters.
	seen, errors float64
}

type symbol struct {
	// seen counts its places; of those, wrong are misreadings of another. misread counts the
	// places where it was meant and another read, and spare is the part of that kept for unseen pairs.
	seen, wrong, misread, spare float32
	meant, read                 [2]int32
}

// Smoothing, set by the likelihood of true confusions on held-out pages.
const (
	// discount is taken from each pair's count: a pair seen once may be the very place being judged.
	discount = 0.7
	// A character's own record outweighs the collection's after about this many places.
	patience = 25
	// A guess at the error rate holds until about this many characters have been read.
	startRate, startWeight = 0.08, 300
)

// New makes a table from the pairs, of which none may repeat, and the places of each symbol.
func New(pairs []Pair, seen *[ngram.Symbols]float32) *Table {
	t := &Table{byMeant: slices.Clone(pairs), byRead: slices.Clone(pairs), counts: make(map[uint32]float32, len(pairs))}
	slices.SortFunc(t.byMeant, func(a, b Pair) int {
		return cmp.Or(int(a.Meant)-int(b.Meant), cmp.Compare(b.Count, a.Count), int(a.Read)-int(b.Read))
	})
	slices.SortFunc(t.byRead, func(a, b Pair) int {
		return cmp.Or(int(a.Read)-int(b.Read), cmp.Compare(b.Count, a.Count), int(a.Meant)-int(b.Meant))
	})
	for i, p := range t.byMeant {
		t.counts[key(p.Meant, p.Read)] = p.Count
		t.errors += float64(p.Count)
		t.symbols[p.Read].wrong += p.Count
		s := &t.symbols[p.Meant]
		s.misread, s.spare = s.misread+p.Count, s.spare+min(p.Count, discount)
		extend(&s.meant, i)
		extend(&t.symbols[t.byRead[i].Read].read, i)
	}
	for s, count := range seen {
		if t.symbols[s].seen = count; ngram.Symbol(s).IsCJK() {
			t.seen += float64(count)
		}
	}
	for s := ngram.Letter + 1; s != 0; s++ {
		t.wrongness[s] = float32(t.Wrongness(s))
	}
	return t
}

func extend(span *[2]int32, i int) {
	if span[1] == 0 {
		span[0] = int32(i)
	}
	span[1] = int32(i + 1)
}

func key(meant, read ngram.Symbol) uint32 { return uint32(meant)<<16 | uint32(read) }

// Pairs lists every pair. The caller must not change the lists that a Table gives.
func (t *Table) Pairs() []Pair { return t.byMeant }

// Readings lists what a character was read as, commonest first.
func (t *Table) Readings(meant ngram.Symbol) []Pair {
	return t.byMeant[t.symbols[meant].meant[0]:t.symbols[meant].meant[1]]
}

// Meanings lists what a character was read for, commonest first.
func (t *Table) Meanings(read ngram.Symbol) []Pair {
	return t.byRead[t.symbols[read].read[0]:t.symbols[read].read[1]]
}

// Count is the expected number of places where read stands for meant.
func (t *Table) Count(meant, read ngram.Symbol) float64 { return float64(t.counts[key(meant, read)]) }

// Seen is the number of places of a symbol in the text that the table was learnt from.
func (t *Table) Seen(s ngram.Symbol) float64 { return float64(t.symbols[s].seen) }

// Characters is the number of CJK characters that the table was learnt from.
func (t *Table) Characters() float64 { return t.seen }

// Rate is the share of them that were found to be misread.
func (t *Table) Rate() float64 { return (t.errors + startRate*startWeight) / (t.seen + startWeight) }

// Wrongness is the chance that a character, where it stands, is a misreading of another.
func (t *Table) Wrongness(read ngram.Symbol) float64 {
	s := &t.symbols[read]
	return (float64(s.wrong) + 3*t.Rate()) / (float64(s.seen) + 3)
}

// Noise estimates the share of a passage's CJK characters that are wrong, from which they are alone.
func (t *Table) Noise(passage []ngram.Symbol) float64 {
	sum, count := float32(2*t.Rate()), 2
	for _, s := range passage {
		if sum += t.wrongness[s]; s.IsCJK() {
			count++
		}
	}
	return float64(sum) / float64(count)
}

// Frailty is the chance that a character is misread.
func (t *Table) Frailty(meant ngram.Symbol) float64 {
	return (float64(t.symbols[meant].misread) + patience*t.Rate()) / t.meantPlaces(meant)
}

func (t *Table) meantPlaces(meant ngram.Symbol) float64 {
	s := &t.symbols[meant]
	return float64(max(0, s.seen-s.wrong)+s.misread) + patience
}

// Probability is the chance that meant comes out as read, another character.
func (t *Table) Probability(meant, read ngram.Symbol) float64 {
	return t.ProbabilityGiven(meant, read, t.Count(meant, read), glyph.Likeness(rune(meant), rune(read)))
}

// ProbabilityGiven is Probability for a caller that has the pair's count and likeness at hand.
func (t *Table) ProbabilityGiven(meant, read ngram.Symbol, count, likeness float64) float64 {
	spare := float64(t.symbols[meant].spare) + patience*t.Rate()
	// An unseen pair is as likely as its wrong character is common among errors, and as it looks alike.
	return (max(0, count-discount) + spare*t.AsError(read)*Lift(likeness)) / t.meantPlaces(meant)
}

// AsError is a symbol's share of all wrong readings.
func (t *Table) AsError(read ngram.Symbol) float64 {
	share := (float64(t.symbols[read].wrong) + 0.02*float64(t.symbols[read].seen) + 1) / (t.errors + 0.02*t.seen + 4000)
	if !read.IsCJK() {
		return min(share, 0.004)
	}
	return share
}

// Lift is how much likelier a misreading is for the likeness of the two shapes. Tesseract and
// PP-OCR both show about this curve.
func Lift(likeness float64) float64 { return 0.3 + 0.1*math.Exp(7.5*likeness) }
