package search

import (
	"cmp"
	"hash/maphash"
	"slices"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/query"
)

// Hit is a document that a search found.
type Hit struct {
	Key         int64
	ID          string
	Score       float64
	Probability float64
	// Guessed says that exact search would not have found it.
	Guessed bool
	// Found is kept only on request, and not for a question.
	Found []Found

	date  query.Period
	title string
	// The sums are of the folded texts that Found points into.
	originalSum, correctedSum uint64
}

var sumSeed = maphash.MakeSeed()

// Saw reports whether the hit's matches in a place were found in this folded text. They were not if
// the document has changed since the scan.
func (h *Hit) Saw(place Place, folded string) bool {
	switch place {
	case InText:
		return h.originalSum == maphash.String(sumSeed, folded)
	case InCorrected:
		return h.correctedSum == maphash.String(sumSeed, folded)
	}
	return place != InTitle || h.title == folded
}

// Order is a total order of hits: ids break the last ties.
type Order func(a, b *Hit) int

// ByRelevance puts exact hits first among equals.
func ByRelevance(a, b *Hit) int {
	if a.Score != b.Score {
		return cmp.Compare(b.Score, a.Score)
	}
	return cmp.Or(falseFirst(a.Guessed, b.Guessed), cmp.Compare(b.Probability, a.Probability), strings.Compare(a.ID, b.ID))
}

// ByOldest puts undated hits last.
func ByOldest(a, b *Hit) int {
	return cmp.Or(falseFirst(a.date.First == 0, b.date.First == 0), cmp.Compare(a.date.First, b.date.First), ByRelevance(a, b))
}

// ByNewest puts undated hits last.
func ByNewest(a, b *Hit) int {
	return cmp.Or(cmp.Compare(b.date.First, a.date.First), ByRelevance(a, b))
}

// ByTitle compares folded titles, and puts hits with none last.
func ByTitle(a, b *Hit) int {
	return cmp.Or(falseFirst(a.title == "", b.title == ""), strings.Compare(a.title, b.title), ByRelevance(a, b))
}

// ByDoubt puts the least likely hits first.
func ByDoubt(a, b *Hit) int {
	return cmp.Or(cmp.Compare(a.Probability, b.Probability), ByRelevance(a, b))
}

func falseFirst(a, b bool) int {
	switch {
	case a == b:
		return 0
	case b:
		return -1
	}
	return 1
}

// top keeps the first n hits of an order. It lets twice as many pile up before it sorts and cuts.
type top struct {
	n     int
	order Order
	hits  []*Hit
	// last is the nth hit at the last cut: nothing after it can be among the first n.
	last *Hit
}

func (t *top) admits(h *Hit) bool { return t.n > 0 && (t.last == nil || t.order(h, t.last) < 0) }

func (t *top) add(hits ...*Hit) {
	if t.hits = append(t.hits, hits...); len(t.hits)/2 >= t.n {
		t.cut()
	}
}

func (t *top) cut() {
	slices.SortFunc(t.hits, t.order)
	if t.n > 0 && len(t.hits) >= t.n {
		t.hits = t.hits[:t.n]
		t.last = t.hits[t.n-1]
	}
}
