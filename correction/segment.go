package correction

import (
	"fmt"
	"strings"

	"github.com/go-ego/gse"

	"github.com/ocrsearch/ocrsearch/correction/internal/reading"
)

// word is the symbols [start, end) of a text.
type word struct{ start, end int }

// longestNewWord is the most characters of a string that a Suggester is asked about, and so of a new word.
const longestNewWord = 6

// segment cuts symbols into words with gse. Loading gse's whole dictionary takes seconds and
// hundreds of megabytes, so it is given just the entries that stand in this text, and the new words.
// A class of symbols, such as a number, is a word of its own.
func segment(symbols []rune, isNew func(string) bool) ([]word, error) {
	segmenter := gse.Segmenter{Dict: gse.NewDict(), NotLoadHMM: true, SkipLog: true}
	segmenter.Init()
	added, rest := map[string]bool{}, reading.ListedCorpus
	for start := range symbols {
		for end := start + 1; end <= min(start+longestNewWord, len(symbols)) && reading.IsCharacter(symbols[end-1]); end++ {
			entry, frequency := string(symbols[start:end]), reading.Words().Probability(symbols[start:end]...)*reading.ListedCorpus
			if isNew(entry) {
				frequency = max(frequency, newWordFrequency)
			}
			if frequency > 0 && !added[entry] {
				added[entry], rest = true, rest-frequency
				if err := segmenter.AddToken(entry, frequency); err != nil {
					return nil, fmt.Errorf("segmenting %q: %w", entry, err)
				}
			}
		}
	}
	// The ideographic comma stands for every class, and carries the frequency of all other words.
	const class = '、'
	if err := segmenter.AddToken(string(class), max(rest, 1)); err != nil {
		return nil, fmt.Errorf("segmenting: %w", err)
	}
	segmenter.CalcToken()
	var plain strings.Builder
	for _, symbol := range symbols {
		if !reading.IsCharacter(symbol) {
			symbol = class
		}
		plain.WriteRune(symbol)
	}
	var words []word
	s, at := plain.String(), 0
	for _, piece := range segmenter.Segment([]byte(s)) {
		length := len([]rune(s[piece.Start():piece.End()]))
		words, at = append(words, word{at, at + length}), at+length
	}
	return words, nil
}

// newWordFrequency is that of a word that a Suggester vouched for: about that of a town's name.
const newWordFrequency = 100
