// Package model holds what mining learnt from a collection, and keeps it in a file.
package model

import (
	"cmp"
	"slices"
	"sort"
)

// Model is never changed once made, so any number of searches may share it. A nil *Model is that
// of an empty collection.
type Model struct {
	Info
	variants   []Variant
	confusions []Confusion
}

// Info describes a model.
type Info struct {
	// Mark is the caller's name for the state of the collection that was mined.
	Mark string
	// Documents and Characters count what was mined; Added counts the documents among them that
	// came in by updates since the last full mining.
	Documents, Characters, Added int
	// Sampled is the share of the collection that was read: 1 unless memory was short.
	Sampled float64
	// ErrorRate is the estimated share of CJK characters that were misread.
	ErrorRate float64
}

// Variant is a likely misreading of a term. Both are folded.
type Variant struct {
	Term, Text string
	// TermDocuments and Documents count the documents that hold the term, and the variant.
	TermDocuments, Documents int
	// Meant and Read are where the two differ, and Pairs is how often the collection shows that confusion.
	Meant, Read string
	Pairs       int
	// Missed counts the documents that hold the variant but not the term; TermMissed sums that
	// over the term's variants.
	Missed, TermMissed int
	// Clustered is set if Tseng's or Taghva's method found it.
	Clustered bool
	// Probability is the mean over its places by the matching model, or 0 if that did not list it.
	Probability float64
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
	return m.variants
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
	return m.confusions
}
