// Package latin finds the misreadings of words and phrases in Latin letters.
//
// Mining counts the collection's words and learns, with no true text, which letters its engine
// confuses (learn.go). A term is compiled to the words of the collection that could be misreadings
// of it (walk.go, anchor.go). Each place where one stands is then judged, either by Taghva's method
// (taghva.go) or by weighing the term against everything else that the place could be (features.go).
//
// All text that goes in and comes out is folded. Costs are negative natural logarithms of probabilities.
package latin

import (
	"math"
	"slices"
	"sync"

	"github.com/ocrsearch/ocrsearch/internal/lexicon"
	"github.com/ocrsearch/ocrsearch/internal/packed"
)

// Table is what was mined from a collection. It never changes, and nil is an empty table.
type Table struct {
	words packed.Strings
	// By word: its occurrences, the pages that hold it, and its traits.
	counts, documents, traits []uint32
	// How often two words stand in a row, by the sorted hashes of the pairs.
	pairKeys, pairCounts []uint32
	total                float64 // running words
	tally                tally
	variants             []variant

	channel *channel
	centres func() *trie
}

// A word's traits are its level in the lowest byte, and in the next its doubt: the share of its
// occurrences that are misreadings, in 255ths.
const (
	doubtShift = 8
	// cleanLevel is the level of a word that only the clean text lists.
	cleanLevel = 3
)

// levelShare is the share of running text that a typical word has at each level of the word list.
var levelShare = [...]float64{0, 4e-5, 7e-6, 1e-6, 4e-7, 3e-7, 8e-8, 3e-8}

// unlistedShare is the share of running text, names mostly, that the word list lacks.
const unlistedShare = 0.03

// entry is what is known of a word, whether or not the collection has it.
type entry struct {
	text             string
	id               int // -1 if the collection lacks it
	count, documents float64
	level            int // 0 if unlisted
	doubt            float64
}

func (t *Table) entry(id int) entry {
	return entry{t.words.At(id), id, float64(t.counts[id]), float64(t.documents[id]), int(t.traits[id] & 7), t.doubt(id)}
}

func (t *Table) doubt(id int) float64 { return float64(uint8(t.traits[id]>>doubtShift)) / 255 }

func (t *Table) lookUp(word string) entry {
	if id, ok := t.words.Find(word); ok {
		return t.entry(id)
	}
	return entry{text: word, id: -1, level: lexicon.EnglishLevel(word)}
}

// ready derives from the stored columns what searching needs.
func (t *Table) ready() *Table {
	t.channel = newChannel(t.tally)
	t.centres = sync.OnceValue(t.newTrie)
	return t
}

func (t *Table) orEmpty() *Table {
	if t == nil {
		return new(Table).ready()
	}
	return t
}

// Words is the number of distinct words in the collection.
func (t *Table) Words() int {
	if t == nil {
		return 0
	}
	return t.words.Len()
}

// ErrorRate estimates the share of letters that were misread. Words garbled past all recognition
// do not count, so it errs on the low side.
func (t *Table) ErrorRate() float64 {
	if t.Words() == 0 {
		return 0
	}
	return t.channel.rate
}

// listWeight is how many running words the word list counts for beside the collection's own. It
// grows with the collection, since new words never stop coming.
func (t *Table) listWeight() float64 { return 20000 + 0.05*t.total }

// share turns a count into a share of running text.
func (t *Table) share(count float64) float64 { return count / (t.total + t.listWeight()) }

// expected is the count that a word would be given before the collection is looked at.
func (t *Table) expected(e entry) float64 {
	if e.level > 0 {
		return t.listWeight() * levelShare[e.level]
	}
	return t.listWeight() * unlistedShare * math.Exp(-spellingCost(e.text))
}

// prior is a word's share of the true text.
func (t *Table) prior(e entry) float64 { return t.share(e.count*(1-e.doubt) + t.expected(e)) }

// isCentre reports whether other words may be misreadings of this one. Besides the listed words,
// those are the names that the collection repeats and that look like no misreading themselves.
func (e entry) isCentre() bool {
	return e.doubt < 0.5 && (e.level > 0 || e.count >= 2 && isPlain(e.text))
}

func pairKey(first, second string) uint32 {
	hash := uint64(14695981039346656037)
	for _, s := range [...]string{first, " ", second} {
		for i := range len(s) {
			hash = (hash ^ uint64(s[i])) * 1099511628211
		}
	}
	return uint32(hash ^ hash>>32)
}

func (t *Table) pairCount(first, second string) float64 {
	if i, ok := slices.BinarySearch(t.pairKeys, pairKey(first, second)); ok {
		return float64(t.pairCounts[i])
	}
	return 0
}
