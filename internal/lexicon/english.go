package lexicon

import (
	_ "embed"
	"iter"
	"strings"
)

// englishTable is sorted. Each line is a folded word and one digit, its level.
//
//go:embed english.txt
var englishTable string

// EnglishLevel says how common a folded English word is, from 1 (the commonest 4,000 or so) to
// 7 (found only in large dictionaries). It is 0 for a word that is not listed. Names are listed too.
func EnglishLevel(word string) int {
	low, high := 0, len(englishTable)
	for low < high {
		start := strings.LastIndexByte(englishTable[:(low+high)/2], '\n') + 1
		end := start + strings.IndexByte(englishTable[start:], '\n')
		switch listed := englishTable[start : end-1]; {
		case listed == word:
			return int(englishTable[end-1] - '0')
		case listed < word:
			low = end + 1
		default:
			high = start
		}
	}
	return 0
}

// EnglishWords gives every listed word with its level, in order.
func EnglishWords() iter.Seq2[string, int] {
	return func(yield func(string, int) bool) {
		for line := range strings.Lines(englishTable) {
			if !yield(line[:len(line)-2], int(line[len(line)-2]-'0')) {
				return
			}
		}
	}
}
