package mine

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/cluster"
	"github.com/ocrsearch/ocrsearch/internal/lexicon"
	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/model"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

// Search finds any term's variants when it is asked. Staff need a list to review beforehand, so
// mining searches for the commonest terms, on a first part of the sample, and then counts the
// variants that it met over all of the sample.

const (
	listedTerms = 1000
	// A term must stand in this many documents to be listed.
	minTermDocuments = 3
	// The searches read no more characters than this.
	searchedCharacters = 700_000
	// A variant is listed when its documents are, on the mean, this likely to hold the term there.
	minListedProbability = 0.5
)

// listVariants gives the model's terms with the sample added to them, or new ones if it has none.
func listVariants(ctx context.Context, m *model.Model, s *sample, mostCharacters int) (model.Terms, error) {
	var shelf match.Shelf
	searched := slices.DeleteFunc(slices.Clone(s.first(min(mostCharacters, searchedCharacters))), func(d document) bool { return !text.HasCJK(d.text) })
	for _, d := range searched {
		shelf.Add(match.Page{Text: d.text})
	}
	terms := slices.Clone(m.Terms)
	if len(terms) == 0 {
		terms = commonTerms(searched, m.Tseng)
	}
	err := inParallel(ctx, len(terms), func() func(int) error {
		return func(i int) error { return addGuesses(ctx, m, &shelf, &terms[i]) }
	})
	if err != nil {
		return nil, err
	}
	return terms, tally(ctx, terms, s)
}

// commonTerms takes the lexicon's words that most documents hold, and the centres of the clusters.
// Longer words count for more: they are what people search for.
func commonTerms(documents []document, clusters *cluster.Table) model.Terms {
	counts, last := map[string]int{}, map[string]int{}
	for i, d := range documents {
		for word := range lexicon.Segment(d.text) {
			if utf8.RuneCountInString(word) > 1 && last[word] != i+1 {
				counts[word], last[word] = counts[word]+1, i+1
			}
		}
	}
	for v := range clusters.All() {
		if v.Dropped == cluster.Kept && counts[v.Term] == 0 {
			counts[v.Term] = min(v.TermDocuments, len(documents)/100+minTermDocuments)
		}
	}
	maps.DeleteFunc(counts, func(_ string, count int) bool { return count < minTermDocuments })
	weight := func(word string) int { return counts[word] * min(4, 3*utf8.RuneCountInString(word)-5) }
	words := slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(weight(b)-weight(a), cmp.Compare(a, b)) })
	words = words[:min(len(words), listedTerms)]
	slices.Sort(words)
	terms := make(model.Terms, len(words))
	for i, word := range words {
		terms[i].Text = strings.Clone(word)
	}
	return terms
}

// addGuesses searches the shelf for a term, and adds the variants that the term did not have.
func addGuesses(ctx context.Context, m *model.Model, shelf *match.Shelf, term *model.Term) error {
	compiled, err := match.Compile(ctx, m, term.Text, match.Options{Sample: shelf.Sample})
	if err != nil {
		return err
	}
	sums := map[string]float64{}
	for _, i := range shelf.Select(compiled.Probe()) {
		best := map[string]float64{}
		for _, found := range compiled.Find(shelf.Pages[i]).Matches {
			// What is only a piece of the term, or holds it, cannot be accepted or rejected by itself.
			if found.Source != match.Literal && !strings.Contains(term.Text, found.Variant) && !strings.ContainsFunc(found.Variant, isNotCJK) {
				best[found.Variant] = max(best[found.Variant], found.Probability)
			}
		}
		for variant, p := range best {
			sums[variant] += p
		}
	}
	term.Guesses = slices.Clone(term.Guesses)
	for _, known := range term.Guesses {
		delete(sums, known.Text)
	}
	for _, variant := range slices.Sorted(maps.Keys(sums)) {
		if p := sums[variant] / float64(max(1, shelf.Holders(variant))); p >= minListedProbability {
			term.Guesses = append(term.Guesses, model.Guess{Text: variant, Probability: p})
		}
	}
	return nil
}

func isNotCJK(r rune) bool { return !text.IsCJK(r) }

// tally adds the sample's documents to the counts of the terms and their variants.
func tally(ctx context.Context, terms model.Terms, s *sample) error {
	// sought is a term, or one of its guesses. last is the latest document that had it, from 1.
	type sought struct {
		text  string
		term  int
		guess *model.Guess
		last  int
	}
	byStart := map[[2]rune][]*sought{}
	add := func(item *sought) {
		start := [2]rune([]rune(item.text)[:2])
		byStart[start] = append(byStart[start], item)
	}
	for i := range terms {
		add(&sought{text: terms[i].Text, term: i})
		for j := range terms[i].Guesses {
			add(&sought{text: terms[i].Guesses[j].Text, term: i, guess: &terms[i].Guesses[j]})
		}
	}
	held, missed, number := make([]int, len(terms)), make([]int, len(terms)), 0
	var guessed []*sought
	return s.texts(ctx, func(folded string) error {
		number, guessed = number+1, guessed[:0]
		previous, previousAt := rune(0), 0
		for at, r := range folded {
			for _, item := range byStart[[2]rune{previous, r}] {
				if item.last == number || !strings.HasPrefix(folded[previousAt:], item.text) {
					continue
				}
				if item.last = number; item.guess != nil {
					guessed = append(guessed, item)
				} else {
					held[item.term] = number
					terms[item.term].Documents++
				}
			}
			previous, previousAt = r, at
		}
		for _, item := range guessed {
			if item.guess.Documents++; held[item.term] != number {
				if item.guess.Missed++; missed[item.term] != number {
					missed[item.term] = number
					terms[item.term].Missed++
				}
			}
		}
		return nil
	})
}
