package lexicon

import (
	"iter"
	"unicode/utf8"
)

// unlistedCost is that of a character that is no word by itself: above any word's.
const unlistedCost = 200

// Segment cuts folded text into its likeliest Chinese words. Any other character stands alone.
func Segment(folded string) iter.Seq[string] {
	return func(yield func(string) bool) {
		// From each byte that begins a character: the cost of the rest, and where its first word ends.
		cost, next := make([]int32, len(folded)+1), make([]int32, len(folded))
		for start := len(folded); start > 0; {
			_, size := utf8.DecodeLastRuneInString(folded[:start])
			start -= size
			cost[start], next[start] = cost[start+size]+unlistedCost, int32(start+size)
			node := Node(0)
			for at, r := range folded[start:] {
				if node = node.Next(r); node == 0 {
					break
				}
				end := start + at + utf8.RuneLen(r)
				if own := int32(node.cost()); own > 0 && cost[end]+own < cost[start] {
					cost[start], next[start] = cost[end]+own, int32(end)
				}
			}
		}
		for start := 0; start < len(folded) && yield(folded[start:next[start]]); {
			start = int(next[start])
		}
	}
}
