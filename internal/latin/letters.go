package latin

import (
	"math"
	"strings"
	"sync"

	"github.com/ocrsearch/ocrsearch/internal/lexicon"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

// Each byte of a word is one of these symbols: a letter, a digit, the gap, or any other.
const (
	alphabet    = "abcdefghijklmnopqrstuvwxyz0123456789 "
	letters     = 26
	gapSymbol   = len(alphabet) - 1
	otherSymbol = len(alphabet)
	symbols     = len(alphabet) + 1

	// longestWord is in bytes. Longer runs of letters are not counted, and are matched only exactly.
	longestWord = 40
)

func symbolOf(b byte) int {
	switch {
	case b-'a' < letters:
		return int(b - 'a')
	case b-'0' < 10:
		return letters + int(b-'0')
	case b == text.Gap:
		return gapSymbol
	}
	return otherSymbol
}

func isLetter(r rune) bool { return r >= 'a' && r <= 'z' }

func isDigit(r rune) bool { return r >= '0' && r <= '9' }

func isPlain(word string) bool {
	return !strings.ContainsFunc(word, func(r rune) bool { return !isLetter(r) })
}

// shapeGroups are characters that worn type, or its folding to lower case, makes alike. They only
// start the learning off, and carry a collection too small to learn from.
var shapeGroups = []string{
	"ceo", "aeos", "anou", "hb", "hk", "hn", "il1tj", "ftl", "fi", "irt", "nr", "uv", "vy", "vw", "yj", "gq9", "gy",
	"nm", "o0", "s5", "s8", "b8", "b6", "z2", "od", "pf", "cg", "ef", "bsh", "brk", "eb",
}

// shapePairs are one letter that falls into two, or two that run into one. Each holds both ways.
var shapePairs = [][2]string{
	{"m", "rn"}, {"m", "in"}, {"m", "ni"}, {"m", "nn"}, {"n", "ii"}, {"n", "ri"}, {"u", "ii"}, {"u", "ll"}, {"u", "li"},
	{"u", "il"}, {"h", "li"}, {"h", "ii"}, {"h", "ll"}, {"b", "li"}, {"d", "cl"}, {"d", "il"}, {"d", "tl"}, {"w", "vv"},
	{"k", "lc"}, {"a", "ii"}, {"a", "ci"}, {"h", "fi"},
}

// thinLetters are what a speck is read as, and what is most easily lost.
const thinLetters = "il1tjrf"

func looksAlike(meant, read string) bool {
	if len(meant) == 1 && len(read) == 1 {
		for _, group := range shapeGroups {
			if strings.Contains(group, meant) && strings.Contains(group, read) {
				return meant != read
			}
		}
	}
	for _, pair := range shapePairs {
		if pair == [2]string{meant, read} || pair == [2]string{read, meant} {
			return true
		}
	}
	return false
}

// spellingCosts is a letter trigram model of the word list, with the gap for a word's edges.
var spellingCosts = sync.OnceValue(func() *[symbols][symbols][symbols]float32 {
	var three [symbols][symbols][symbols]float32
	var two [symbols][symbols]float32
	for word := range lexicon.EnglishWords() {
		eachTrigram(word, func(a, b, c int) { three[a][b][c]++; two[b][c]++ })
	}
	smooth := func(counts *[symbols]float32, weight float32, lower func(c int) float32) {
		total := weight
		for _, count := range counts {
			total += count
		}
		for c := range counts {
			counts[c] = (counts[c] + weight*lower(c)) / total
		}
	}
	for b := range symbols {
		smooth(&two[b], 100, func(int) float32 { return 1 / float32(symbols) })
		for a := range symbols {
			smooth(&three[a][b], 20, func(c int) float32 { return two[b][c] })
			for c, p := range three[a][b] {
				// Names and garble keep to the rules of spelling far less than the list does.
				three[a][b][c] = float32(-math.Log(float64(0.65*p+0.25*two[b][c]) + 0.1/float64(symbols)))
			}
		}
	}
	return &three
})

func eachTrigram(word string, visit func(a, b, c int)) {
	a, b := gapSymbol, gapSymbol
	for i := range len(word) {
		c := symbolOf(word[i])
		visit(a, b, c)
		a, b = b, c
	}
	visit(a, b, gapSymbol)
}

// spellingCost is the cost of a word that nobody has seen being spelt so.
func spellingCost(word string) (cost float64) {
	costs := spellingCosts()
	eachTrigram(word, func(a, b, c int) { cost += float64(costs[a][b][c]) })
	return cost
}
