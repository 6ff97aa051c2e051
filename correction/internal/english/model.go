// Package english corrects running English text, word by word.
//
// It is a noisy channel. For each word, and each few pieces that may be one word, a search of the
// vocabulary finds the words that the engine could most cheaply have misread so. A model of word
// pairs that never saw this page says how well each fits its neighbours, and a small fitted
// network turns that and the rest of the evidence into the probability that it is right.
//
// Learning is expectation-maximisation: correct the collection, tally which letters were read for
// which, count the corrected words, and go round again.
package english

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/ocrsearch/ocrsearch/correction/internal/reading"
	"github.com/ocrsearch/ocrsearch/internal/lm"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// passes is how often the collection is corrected to learn from it.
const passes = 2

// Model is what was learnt from a collection. It is safe for concurrent use.
type Model struct {
	judge   reading.Judge
	usage   *usage
	keys    reading.Keys
	lessons map[uint64][]rune

	// extra numbers the words that the collection has and the word list lacks: names, mostly.
	extra      map[string]rune
	extraWords []string
	pairs      *lm.NGrams
	// capitals is, for each word, how often it has a capital and how often not, within a sentence.
	capitals map[rune][2]float32
	// readCounts is how many documents have each read, in lower case.
	readCounts map[string]int
	channel    *channel
	trie       *trie
	// noise is the share of the collection's words that are not listed, for pages too short to show their own.
	noise float64

	searches     sync.Map // from a read to its []guess
	searchesKept atomic.Int64
}

// lesson is what was learnt from one text.
type lesson struct {
	words []learntWord
	edits map[edit]float64
}

type learntWord struct {
	// text is in lower case, and empty if class says what the word is.
	text  string
	class rune
	// capital and opens say whether it has a capital, and whether a pause comes before it.
	capital, opens bool
}

// Known is a confusion from elsewhere: up to two letters read for up to two others.
type Known struct {
	Read, Meant string
	Count       float64
}

// Learn builds the model of a collection.
func Learn(ctx context.Context, clean []string, documents []ocr.Document, known []Known, judge reading.Judge) (*Model, error) {
	u, err := loadUsage()
	if err != nil {
		return nil, err
	}
	m := &Model{judge: judge, usage: u, keys: reading.NewKeys(), readCounts: map[string]int{}}
	var pages []ocr.Document
	var lessons []lesson
	unlisted, words := usualNoise*shortPage, float64(shortPage)
	for _, document := range documents {
		p := m.newPage(document)
		if !p.english {
			continue
		}
		for read := range p.reads {
			m.readCounts[read]++
		}
		unlisted, words = unlisted+p.unlisted, words+p.judged
		pages, lessons = append(pages, document), append(lessons, p.lesson())
	}
	m.noise = unlisted / words
	for _, line := range clean {
		p := m.newPage(ocr.Document{Text: line})
		if p.clean = true; p.english {
			lessons = append(lessons, p.lesson())
		}
	}
	for pass := 0; ; pass++ {
		m.count(pages, lessons, known)
		if pass == passes || len(pages) == 0 {
			return m, ctx.Err()
		}
		err := reading.Each(ctx, len(pages), func(i int) {
			if p, err := m.read(ctx, pages[i]); err == nil {
				lessons[i] = p.lesson()
			}
		})
		if err != nil {
			return nil, err
		}
	}
}

// count rebuilds all that depends on how the pages are now read. The lessons of the pages come first.
func (m *Model) count(pages []ocr.Document, lessons []lesson, known []Known) {
	m.pairs, m.lessons, m.capitals = lm.NewNGrams(2), map[uint64][]rune{}, map[rune][2]float32{}
	m.extra, m.extraWords = map[string]rune{}, nil
	m.searches.Clear()
	m.searchesKept.Store(0)
	t, total := newTally(), 0.0
	for i, l := range lessons {
		symbols := make([]rune, 0, len(l.words))
		for _, w := range l.words {
			if w.opens {
				symbols = append(symbols, pause)
			}
			symbols = append(symbols, m.learnWord(w))
			if i < len(pages) && isPlain(w.text) {
				t.addChances(w.text, 1)
			}
		}
		m.pairs.Add(symbols)
		if total += float64(len(symbols)); i < len(pages) {
			m.lessons[m.keys.Of(pages[i])] = symbols
		}
		for e, times := range l.edits {
			t.edits[e] += times
		}
	}
	if len(t.edits) == 0 {
		// Nothing is corrected yet, which is not to say that nothing is wrong.
		clear(t.chances)
	}
	for _, k := range known {
		if e, ok := k.edit(); ok && t.edits[e] == 0 {
			t.edits[e] = 1 + min(k.Count, 3)
		}
	}
	m.channel, m.trie = newChannel(t), newTrie(m.entries(total))
}

func (k Known) edit() (e edit, ok bool) {
	read, meant := marksOf(k.Read), k.Meant
	if len(read) > 2 || len(meant) > 2 || len(read)+len(meant) == 4 || len(read)*len(meant) == 0 || !isPlain(meant) || k.Read == meant {
		return e, false
	}
	copy(e.read[:], read)
	copy(e.meant[:], meant)
	return e, true
}

func (m *Model) learnWord(w learntWord) rune {
	if w.text == "" {
		return w.class
	}
	word := m.numberOf(w.text)
	if word == unknown {
		word = rune(len(m.usage.words) + len(m.extraWords))
		m.extra[w.text], m.extraWords = word, append(m.extraWords, w.text)
	}
	if !w.opens {
		counts := m.capitals[word]
		counts[int(flag(w.capital))]++
		m.capitals[word] = counts
	}
	return word
}

// numberOf is the number of a word in lower case.
func (m *Model) numberOf(lower string) rune {
	return cmp.Or(m.usage.numbers[lower], m.extra[lower], unknown)
}

func (m *Model) textOf(word rune) string {
	if int(word) < len(m.usage.words) {
		return m.usage.words[word]
	}
	return m.extraWords[int(word)-len(m.usage.words)]
}

// entries lists the words to correct to, each with a cost from its count in total words and in English at large.
func (m *Model) entries(total float64) []entry {
	// English at large counts as this many words of the collection.
	const usageWeight = 50_000
	entries := make([]entry, 0, len(m.usage.words))
	for word := firstWord; int(word) < len(m.usage.words)+len(m.extraWords); word++ {
		count, text := float64(m.pairs.Count(word)), m.textOf(word)
		listed := int(word) < len(m.usage.words)
		if len(text) <= longestRead && (listed && (count > 0 || m.usage.share(word) > 2e-8) || count >= 2 && len(text) > 3 && isPlain(text)) {
			share := (max(0, count-0.7) + usageWeight*m.usage.share(word)) / (total + usageWeight)
			entries = append(entries, entry{text, word, float32(-math.Log(share))})
		}
	}
	slices.SortFunc(entries, func(a, b entry) int { return strings.Compare(a.text, b.text) })
	return entries
}
