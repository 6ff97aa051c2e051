package ngram

import "github.com/ocrsearch/ocrsearch/internal/lexicon"

const (
	// unlisted is the probability of a character that is no word by itself, and of a letter or digit.
	unlisted   = 2e-8
	gapAsWord  = 0.1
	latinAsOne = 0.005
	// perSymbol scales each step, so that a long product stays in range.
	perSymbol = 1000
)

// AsWords is how well the symbols read as words of the built-in lexicon, summed over every way of
// cutting them. Only ratios mean anything. It knows nothing of the collection, so no page's errors
// can sway it.
func AsWords(symbols []Symbol) float64 {
	var room [48]float64
	reach := room[:]
	if len(symbols) >= len(room) {
		reach = make([]float64, len(symbols)+1)
	}
	reach[0] = 1
	for start, s := range symbols {
		weight := reach[start] * perSymbol
		if !s.IsCJK() {
			if reach[start+1] += weight * latinAsOne; s == Gap {
				reach[start+1] += weight * gapAsWord
			}
			continue
		}
		reach[start+1] += weight * unlisted
		for end, node := start+1, lexicon.Node(0).Next(rune(s)); node != 0; end++ {
			if reach[end] += weight * node.Probability(); end == len(symbols) {
				break
			}
			node, weight = node.Next(rune(symbols[end])), weight*perSymbol
		}
	}
	return reach[len(symbols)]
}
