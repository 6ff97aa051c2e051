package fit

import (
	"cmp"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/lexicon"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

// A word commoner than this is taken for a function word, which nobody searches for.
const maxContentWord = 6e-4

// drawTerms picks terms as patrons might, from the true text: words, and runs of two or three. They
// come evenly from four lengths, with some common terms, and some words that no page holds.
func drawTerms(truths []string, count int) []string {
	if len(truths) == 0 {
		return nil
	}
	pages := map[string]int{}
	for _, truth := range truths {
		for _, term := range termsOf(truth) {
			pages[term]++
		}
	}
	random := rand.New(rand.NewPCG(5, 6))
	all := slices.Sorted(maps.Keys(pages))
	// draw takes n terms, each by its weight.
	draw := func(n int, weight func(term string) float64) []string {
		keys := map[string]float64{}
		for _, term := range all {
			if w := weight(term); w > 0 {
				keys[term] = random.ExpFloat64() / w
			}
		}
		chosen := slices.SortedFunc(maps.Keys(keys), func(a, b string) int { return cmp.Compare(keys[a], keys[b]) })
		return chosen[:min(n, len(chosen))]
	}
	var terms []string
	for length := 2; length <= 5; length++ {
		terms = append(terms, draw(count/5, func(term string) float64 {
			if min(5, len([]rune(term))) != length {
				return 0
			} else if pages[term] == 1 {
				// Most strings stand on one page only, and are seldom asked for.
				return 0.1 / float64(length*length)
			}
			return 1
		})...)
	}
	terms = append(terms, draw(count/25, func(term string) float64 {
		return math.Sqrt(float64(max(0, pages[term]-len(truths)/40))) * float64(len(term)-5)
	})...)
	terms = append(terms, absentWords(truths, count/6, random)...)
	slices.Sort(terms)
	return slices.Compact(terms)
}

// termsOf lists a folded page's terms once each.
func termsOf(page string) []string {
	var terms []string
	for clause := range strings.FieldsFuncSeq(page, func(r rune) bool { return !text.IsCJK(r) }) {
		run := 0
		words := slices.Collect(lexicon.Segment(clause))
		for i, word := range words {
			if len([]rune(word)) < 2 || lexicon.ChineseProbability(word) > maxContentWord {
				run = 0
				continue
			}
			run++
			for n := 1; n <= min(run, 3); n++ {
				if term := strings.Join(words[i+1-n:i+1], ""); len([]rune(term)) <= 10 {
					terms = append(terms, term)
				}
			}
		}
	}
	slices.Sort(terms)
	return slices.Compact(terms)
}

// absentWords draws words of the lexicon that the true text lacks.
func absentWords(truths []string, count int, random *rand.Rand) []string {
	var words []string
	for word := range lexicon.ChineseWords(3e-7) {
		if len(word) > 1 {
			words = append(words, string(word))
		}
	}
	random.Shuffle(len(words), func(i, j int) { words[i], words[j] = words[j], words[i] })
	whole := strings.Join(truths, " ")
	words = slices.DeleteFunc(words[:min(len(words), count*3/2)], func(word string) bool { return strings.Contains(whole, word) })
	return words[:min(len(words), count)]
}
