// Package model holds what mining learnt from a collection, and keeps it in a file.
package model

import (
	"sync"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/cluster"
	"github.com/ocrsearch/ocrsearch/internal/confusion"
	"github.com/ocrsearch/ocrsearch/internal/latin"
	"github.com/ocrsearch/ocrsearch/internal/lexicon"
	"github.com/ocrsearch/ocrsearch/internal/logit"
	"github.com/ocrsearch/ocrsearch/internal/ngram"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

// Model is never changed once made, so any number of searches may share it. To its methods, a nil
// *Model is that of an empty collection.
type Model struct {
	Parts
	// The lists are only put together when asked for, which a search never does.
	variants   func() []Variant
	confusions func() []Confusion
}

// Parts are what a model is made of.
type Parts struct {
	Info
	// Counts, Fillers and Table are what guessing at CJK text needs.
	Counts  *ngram.Counts
	Fillers ngram.Fillers
	Table   *confusion.Table
	// Tseng and Taghva are what the two papers' methods found.
	Tseng  *cluster.Table
	Taghva *latin.Table
	// Terms are the collection's commonest CJK words, with their likely variants.
	Terms Terms
}

// Info describes a model.
type Info struct {
	// Mark is the caller's name for the state of the collection that was mined.
	Mark string
	// Documents and Characters count the collection; Added counts the documents among them that
	// came in by updates since the last full mining.
	Documents, Characters, Added int
	// Sampled is the share of the collection that was read: 1 unless memory was short.
	Sampled float64
	// Studied is the share that the confusions were learnt from; a few million characters are enough.
	Studied float64
	// ErrorRate is the estimated share of characters that were misread.
	ErrorRate float64
	// Weights are nil unless the collection has its own.
	Weights *Weights `json:",omitempty"`
}

// Weights turn the evidence for a misreading into its probability. A nil network stands for the shipped one.
type Weights struct {
	FittedOn string         `json:"fitted_on"`
	CJK      *logit.Network `json:"cjk,omitempty"`
	Latin    *logit.Network `json:"latin,omitempty"`
}

// New makes a model of its parts, which must not change afterwards.
func New(parts Parts) *Model {
	m := &Model{Parts: parts}
	m.variants, m.confusions = sync.OnceValue(m.listVariants), sync.OnceValue(m.listConfusions)
	return m
}

// Empty is the model of no documents.
func Empty() *Model {
	return New(Parts{Info: Info{Sampled: 1, Studied: 1}, Counts: ngram.New(), Table: confusion.New(nil, new([ngram.Symbols]float32))})
}

// Clusters is the table of Tseng's method. It may be nil, which is an empty one.
func (m *Model) Clusters() *cluster.Table {
	if m == nil {
		return nil
	}
	return m.Tseng
}

// Latin is the table of words and their misreadings. It may be nil, which is an empty one.
func (m *Model) Latin() *latin.Table {
	if m == nil {
		return nil
	}
	return m.Taghva
}

// Places estimates how often the whole collection has one character read for another.
func (m *Model) Places(meant, read rune) int {
	if m == nil || m.Studied == 0 {
		return 0
	}
	return int(m.Table.Count(ngram.SymbolOf(meant), ngram.SymbolOf(read))/m.Studied + 0.5)
}

// Noise estimates the share of a mined document's characters that are wrong. It ranks documents
// well, but is drawn toward the collection's own rate.
func (m *Model) Noise(folded string) float64 {
	if m == nil {
		return 0
	}
	var wrong, all float64
	for word := range text.Words(folded) {
		length := float64(utf8.RuneCountInString(word.Text))
		if word.Text[0] >= 'a' && word.Text[0] <= 'z' && lexicon.EnglishLevel(word.Text) == 0 {
			// Some such words are names; the others have a wrong letter or two.
			wrong += min(1, length/4)
		}
		all += length
	}
	if others := float64(utf8.RuneCountInString(folded)) - all; text.HasCJK(folded) {
		wrong, all = wrong+others*foundShare(m.Table.Noise(ngram.AppendSymbols(nil, folded))), all+others
	}
	return wrong / max(1, all)
}

// CJKErrorRate estimates the share of a table's characters that are wrong.
func CJKErrorRate(table *confusion.Table) float64 { return foundShare(table.Rate()) }

// foundShare turns the share of characters that mining doubts into the share that are wrong. Mining
// doubts about one in sixty of faultless text, and finds about half of the real errors.
func foundShare(doubted float64) float64 { return max(0, min(1, (doubted-0.018)*2.1)) }
