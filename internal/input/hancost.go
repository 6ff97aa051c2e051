package input

import (
	"math"

	"github.com/ocrsearch/ocrsearch/internal/lexicon"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

// hanCost goes by the commonest word that a character begins, or ends after the one before it.
// Text read in the wrong encoding has ordinary characters too, but few words.
func hanCost(before, r rune) float64 {
	var start lexicon.Node
	folded := text.FoldRune(r)
	probability := 0.0
	if word := start.Next(folded); word != start {
		probability = word.Probability()
		for _, longer := range word.Children() {
			probability += longer.Probability()
		}
	}
	// Names and classical text use rare characters far more than the lexicon's newspapers do.
	cost := min(-math.Log(probability)*0.9+0.5, rareCost)
	if first := start.Next(text.FoldRune(before)); first != start && first.Next(folded) != start {
		return min(cost, 4)
	}
	return cost
}
