// Package chinese corrects running Chinese text.
//
// Each character, and each gap between two, is tried against a few guesses: what the engine
// offered, what the same reading has turned out to be elsewhere, look-alikes, and what usually
// stands between these neighbours. A language model that never saw this page says how much better
// each guess reads. A small fitted network weighs that against the rest of the evidence and gives
// the probability that the guess is right. Sure changes go in, and their neighbours are tried again.
//
// Learning is expectation-maximisation: correct the collection, tally the confusions and count the
// corrected text, and go round again.
package chinese

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/ocrsearch/ocrsearch/correction/internal/reading"
	"github.com/ocrsearch/ocrsearch/internal/glyph"
	"github.com/ocrsearch/ocrsearch/internal/lm"
	"github.com/ocrsearch/ocrsearch/internal/text"
	"github.com/ocrsearch/ocrsearch/ocr"
)

const order = 4

// passes is how often the collection is corrected to learn from it.
const passes = 2

// plane is the number of characters that can be guessed: those of Unicode's basic plane.
const plane = 0x10000

// Model is what was learnt from a collection. It is safe for concurrent use.
type Model struct {
	judge    reading.Judge
	spelling *reading.Spelling
	keys     reading.Keys
	lessons  map[uint64]lesson

	language  lm.Model
	fillers   *lm.Fillers
	affinity  *lm.Affinity
	channel   *reading.Channel
	suspected *reading.Channel
	// readCounts counts the symbols of the documents before any correction, of which there are length.
	readCounts map[rune]float64
	length     float64
	// logShare is each symbol's rough log probability with no context.
	logShare []float32
	// noise is the mean of the pages' noise, for pages too short to show their own.
	noise float64
	// errorRate is the share of the collection that the last pass doubted.
	errorRate float64

	guesses sync.Map // from a read to its []guess
	sifters sync.Pool
}

// lesson is what was learnt from one document.
type lesson struct {
	symbols      []rune
	observations []reading.Observation
}

// Known is confusions from elsewhere. A suspected one is tried wherever its read stands, but is no
// evidence, as it cannot be left out page by page: counting the mined ones spoilt five times as
// much of the benchmark's faultless text.
type Known struct{ Suspected, Confirmed []reading.Observation }

// Learn builds the model of a collection.
func Learn(ctx context.Context, clean []string, documents []ocr.Document, known Known, judge reading.Judge) (*Model, error) {
	m := &Model{judge: judge, spelling: reading.NewSpelling(), keys: reading.NewKeys(), readCounts: map[rune]float64{}, noise: usualNoise, errorRate: fewErrors}
	m.suspected = reading.NewChannel(known.Suspected...)
	m.suspected.Finish()
	var cleanSymbols [][]rune
	for _, line := range clean {
		if IsChinese(line) {
			m.spelling.Add(line)
			cleanSymbols = append(cleanSymbols, symbolsOf(cellsOf(line)))
		}
	}
	var pages []ocr.Document
	var lessons []lesson
	for _, document := range documents {
		if !IsChinese(document.Text) {
			continue
		}
		m.spelling.Add(document.Text)
		cells := cellsOf(document.Text)
		for _, c := range cells {
			m.readCounts[c.read]++
		}
		m.length += float64(len(cells))
		pages, lessons = append(pages, document), append(lessons, lesson{symbols: symbolsOf(cells)})
	}
	for pass := 0; ; pass++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		m.count(cleanSymbols, pages, lessons, known.Confirmed)
		if pass == passes || len(pages) == 0 {
			return m, nil
		}
		noise := make([]float64, len(pages))
		err := reading.Each(ctx, len(pages), func(i int) {
			if p, err := m.read(ctx, pages[i]); err == nil {
				lessons[i], noise[i] = p.lesson(), p.noiseSum
			}
		})
		if err != nil {
			return nil, err
		}
		sum := usualNoise * shortPage
		for _, n := range noise {
			sum += n
		}
		m.noise, m.errorRate = sum/(m.length+shortPage), 0
		for _, l := range lessons {
			for _, o := range l.observations {
				m.errorRate += float64(o.Weight)
			}
		}
		m.errorRate = (m.errorRate + fewErrors*cautionSample) / (m.length + cautionSample)
	}
}

// count rebuilds all that depends on how the pages are now read.
func (m *Model) count(clean [][]rune, pages []ocr.Document, lessons []lesson, confirmed []reading.Observation) {
	m.language = lm.Model{NGrams: lm.NewNGrams(order), Words: reading.Words()}
	m.channel, m.lessons = reading.NewChannel(), map[uint64]lesson{}
	m.guesses.Clear()
	all := clean[:len(clean):len(clean)]
	for i, l := range lessons {
		all = append(all, l.symbols)
		m.channel.Add(l.observations)
		m.lessons[m.keys.Of(pages[i])] = l
	}
	m.channel.Add(confirmed)
	m.channel.Finish()
	var counting sync.WaitGroup
	counting.Go(func() {
		for _, symbols := range all {
			m.language.NGrams.Add(symbols)
		}
	})
	fillers := lm.FillersBuilder{Wanted: guessable}
	for _, symbols := range all {
		fillers.Add(symbols, 1)
	}
	m.fillers = fillers.Build()
	m.countPairs(all)
	counting.Wait()
}

func guessable(symbol rune) bool { return symbol < plane && text.IsCJK(symbol) }

// countPairs mixes the collection's pairs with those inside the listed words, for sifting.
func (m *Model) countPairs(all [][]rune) {
	listed := listedPairs()
	pairs, alone, total := make(map[[2]rune]float32, len(listed)), make([]float64, plane), 0.0
	for _, symbols := range all {
		total += float64(len(symbols))
		for i, symbol := range symbols {
			alone[symbol%plane]++
			if i > 0 {
				pairs[[2]rune{symbols[i-1], symbol}]++
			}
		}
	}
	// The word list counts as this many characters of the collection.
	const listWeight = 300_000
	total += listWeight
	for pair, n := range pairs {
		pairs[pair] = (n - 0.7) / float32(total)
	}
	for pair, p := range listed {
		pairs[pair] += p * listWeight / float32(total)
	}
	m.logShare = make([]float32, plane)
	for r := range alone {
		alone[r] = (alone[r] + reading.ListedShare(rune(r))*listWeight) / total
		m.logShare[r] = float32(math.Log(alone[r]))
	}
	m.affinity = lm.NewAffinity(pairs, func(r rune) float64 { return alone[r%plane] })
}

// listedPairs has the probabilities of pairs of characters within the built-in words.
var listedPairs = sync.OnceValue(func() map[[2]rune]float32 {
	pairs := map[[2]rune]float32{}
	for word, p := range reading.ListedWords {
		for i := 1; i < len(word) && (len(word) == 2 || p*reading.ListedCorpus > 4); i++ {
			pairs[[2]rune(word[i-1:])] += float32(p / reading.WordLength)
		}
	}
	return pairs
})

// guess is a character that a read may stand for, with the log of the chance that it is so misread.
type guess struct {
	meant rune
	fit   float32
}

// guessesFor lists what a read has stood for in this collection, and its look-alikes.
func (m *Model) guessesFor(read rune) []guess {
	if known, ok := m.guesses.Load(read); ok {
		return known.([]guess)
	}
	var guesses []guess
	add := func(meant rune) {
		if guessable(meant) && meant != read {
			guesses = append(guesses, guess{meant, float32(m.logMisread(m.channel.Count(read, meant), meant, likenessOf(read, meant)))})
		}
	}
	tallied := map[rune]bool{}
	for _, meant := range slices.Concat(m.channel.Meanings(read, 24), m.suspected.Meanings(read, 8)) {
		if !tallied[meant] {
			tallied[meant] = true
			add(meant)
		}
	}
	for alike := range glyph.LookAlikes(read) {
		if !tallied[alike] {
			add(alike)
		}
	}
	m.guesses.Store(read, guesses)
	return guesses
}

// logMisread is the log of the chance that meant is misread in a way that was tallied count times.
func (m *Model) logMisread(count float64, meant rune, likeness float64) float64 {
	return math.Log(count/(count+m.readCounts[meant]+20) + math.Exp(reading.LogPrior(likeness)))
}

func likenessOf(a, b rune) float64 {
	if a == reading.Nothing || b == reading.Nothing {
		return 0
	}
	return glyph.Likeness(a, b)
}
