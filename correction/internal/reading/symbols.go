// Package reading holds what every method of correction shares: the symbols that the language
// models see, the tally of an engine's confusions, and the way back to a page's own script.
package reading

import (
	"sync"
	"unicode"

	"github.com/ocrsearch/ocrsearch/internal/lexicon"
	"github.com/ocrsearch/ocrsearch/internal/lm"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

// A symbol is a folded CJK character or one of these classes. The models know where a number or a
// pause belongs, but have no opinion on which.
const (
	Pause  rune = text.Gap
	Number rune = '0'
	Latin  rune = 'a'
	// Nothing is what a lost character was read as, and what an added one stands for.
	Nothing rune = -1
)

// Symbol is what the models see of a character.
func Symbol(r rune) rune {
	switch folded := text.FoldRune(r); {
	case folded == Pause || text.IsCJK(folded):
		return folded
	case unicode.IsDigit(folded):
		return Number
	}
	return Latin
}

// IsCharacter reports whether a symbol is a CJK character rather than a class.
func IsCharacter(symbol rune) bool { return symbol > Latin }

// Symbols gives a symbol for each character that is not white space.
func Symbols(s string) []rune {
	symbols := make([]rune, 0, len(s)/3)
	for _, r := range s {
		if !unicode.IsSpace(r) {
			symbols = append(symbols, Symbol(r))
		}
	}
	return symbols
}

// IsUnread reports whether r is what engines write for a character that they could not read.
func IsUnread(r rune) bool { return r == unicode.ReplacementChar || r == '〓' || r == '□' }

// ListedWords gives the built-in Chinese words and their probabilities. It reuses the slice.
func ListedWords(yield func([]rune, float64) bool) {
	var walk func(lexicon.Node, []rune) bool
	walk = func(node lexicon.Node, word []rune) bool {
		for r, child := range node.Children() {
			longer := append(word, r)
			if p := child.Probability(); p > 0 && !yield(longer, p) || !walk(child, longer) {
				return false
			}
		}
		return true
	}
	walk(0, make([]rune, 0, 32))
}

// ListedCorpus is about how many running words the built-in frequencies were counted on.
const ListedCorpus = 6e7

// Words is the built-in word list as a language model, with the classes as words of their own.
var Words = sync.OnceValue(func() *lm.Words {
	return lm.NewWords(func(yield func([]rune, float64) bool) {
		for word, p := range ListedWords {
			if !yield(word, p*ListedCorpus) {
				return
			}
		}
		_ = yield([]rune{Pause}, 0.17*ListedCorpus) && yield([]rune{Number}, 0.03*ListedCorpus) &&
			yield([]rune{Latin}, 0.01*ListedCorpus) && yield([]rune{lm.Edge}, 0.01*ListedCorpus)
	}, 600_000)
})

// WordFillers says which characters complete a built-in word. The rarest words are left out: they
// are most of the list, and too unlikely to win without another clue.
var WordFillers = sync.OnceValue(func() *lm.Fillers {
	var b lm.FillersBuilder
	for word, p := range ListedWords {
		if times := p * ListedCorpus; times > 4 && len(word) <= 4 {
			b.Add(word, times)
		}
	}
	return b.Build()
})

// WordLength is about how many symbols a running word takes, with its share of punctuation.
const WordLength = 1.9

// ListedShare is a symbol's share of running text, by the built-in words. It is never 0.
func ListedShare(symbol rune) float64 {
	if shares := listedShares(); symbol >= 0 && int(symbol) < len(shares) {
		return shares[symbol] + 1e-7
	}
	return 1e-7
}

var listedShares = sync.OnceValue(func() []float64 {
	shares := make([]float64, 0x10000)
	for word, p := range ListedWords {
		for _, r := range word {
			shares[r] += p / WordLength
		}
	}
	shares[Pause], shares[Number], shares[Latin] = 0.09, 0.015, 0.005
	return shares
})
