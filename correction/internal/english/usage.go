package english

import (
	"bytes"
	"compress/gzip"
	_ "embed"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"sync"

	"github.com/ocrsearch/ocrsearch/internal/lexicon"
	"github.com/ocrsearch/ocrsearch/internal/lm"
)

// usageTable has a line for each word: itself and its cost, then each word that often follows and
// the cost of the pair. A cost is minus four times the natural logarithm of a share of running
// text. See gen for where they come from.
//
//go:embed usage.txt.gz
var usageTable []byte

// Words are numbered, to be symbols of an n-gram model. These numbers stand for classes.
const (
	unknown rune = iota + 1
	number
	pause
	firstWord
)

// The shares of the classes in running text.
const (
	unknownShare = 0.02
	numberShare  = 0.03
	pauseShare   = 0.12
)

// usage is English as it is known before any collection is seen.
type usage struct {
	// words, levels, shares and spare are indexed by a word's number.
	words  []string
	levels []uint8
	shares []float32
	// spare is the share of a word's followers that pairs does not list.
	spare   []float32
	numbers map[string]rune
	// pairs has the probability of the second word after the first.
	pairs map[[2]rune]float32
	// letters says how much a string looks like a word.
	letters *lm.NGrams
}

var loadUsage = sync.OnceValues(func() (*usage, error) {
	u := &usage{
		words: make([]string, firstWord), levels: make([]uint8, firstWord), shares: []float32{0.01, unknownShare, numberShare, pauseShare},
		numbers: make(map[string]rune, 140_000), pairs: make(map[[2]rune]float32, 240_000), letters: lm.NewNGrams(3),
	}
	for word, level := range lexicon.EnglishWords() {
		u.numbers[word] = rune(len(u.words))
		u.words, u.levels = append(u.words, word), append(u.levels, uint8(level))
		// What a word of this level gets if it was not counted.
		u.shares = append(u.shares, [...]float32{0, 1e-4, 3e-6, 1e-7, 5e-8, 3e-8, 1e-8, 4e-9}[level])
		if level <= 5 && len(u.words)%2 == 0 {
			u.letters.Add([]rune(word))
		}
	}
	if err := u.readTable(); err != nil {
		return nil, fmt.Errorf("reading the built-in English word counts: %w", err)
	}
	return u, nil
})

func (u *usage) readTable() error {
	z, err := gzip.NewReader(bytes.NewReader(usageTable))
	if err != nil {
		return err
	}
	table, err := io.ReadAll(z)
	if err != nil {
		return err
	}
	u.spare = make([]float32, len(u.words))
	for i := range u.spare {
		u.spare[i] = 1
	}
	for line := range strings.Lines(string(table)) {
		fields := strings.Fields(line)
		shares, listed := make([]float64, len(fields)/2), 0.0
		for i := range shares {
			cost, err := strconv.Atoi(fields[2*i+1])
			if err != nil {
				return err
			}
			if shares[i] = math.Exp(-float64(cost) / 4); i > 0 {
				listed += shares[i]
			}
		}
		word := u.numbers[fields[0]]
		if word == 0 {
			continue
		}
		// Words and pairs were counted on different text, so the pairs may claim more than there is.
		whole := max(shares[0], listed/0.85)
		u.shares[word], u.spare[word] = float32(math.Sqrt(whole*shares[0])), float32(1-listed/whole)
		for i := 1; i < len(shares); i++ {
			u.pairs[[2]rune{word, u.numbers[fields[2*i]]}] = float32(shares[i] / whole)
		}
	}
	return nil
}

// unlistedShare is the share of a word that only the collection knows.
const unlistedShare = 1e-8

func (u *usage) share(word rune) float64 {
	if int(word) >= len(u.shares) {
		return unlistedShare
	}
	return float64(u.shares[word])
}

// level is lexicon.EnglishLevel, with 8 for a word that is not listed.
func (u *usage) level(word rune) int {
	if word < firstWord || int(word) >= len(u.levels) {
		return 8
	}
	return int(u.levels[word])
}

// after is the probability of a word after another.
func (u *usage) after(before, word rune) float64 {
	if int(before) >= len(u.spare) {
		return u.share(word)
	}
	spare := float64(u.spare[before])
	if word < firstWord {
		// The pairs were counted without punctuation, but a word that usually leads on seldom ends a clause.
		return u.share(word) * (0.3 + 0.7*spare)
	}
	return 0.85 * (float64(u.pairs[[2]rune{before, word}]) + spare*u.share(word))
}

// logSpelling is the log probability of these letters, in lower case, as a word that is not listed.
func (u *usage) logSpelling(word string) float64 {
	context, sum := u.letters.Start(), 0.0
	for _, r := range word {
		sum += math.Log(1e-4 + u.letters.Next(&context, r, 1e-4, 0))
	}
	return sum + math.Log(1e-3+u.letters.Next(&context, lm.Edge, 1e-4, 0))
}
