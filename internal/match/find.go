package match

import (
	"cmp"
	"slices"
	"strings"
)

// Source says how a match was found.
type Source uint8

// The sources, surest first.
const (
	// Literal is the term itself.
	Literal Source = iota
	// Accepted is a variant that staff accepted.
	Accepted
	// Clustered is a variant from Tseng's or Taghva's method.
	Clustered
	// Offered is a reading that the OCR engine gave among its candidates.
	Offered
	// Guessed is a stretch of text that the model takes for a misreading.
	Guessed
)

// Match is one place on a page.
type Match struct {
	// Start and End are byte offsets into the page's folded text.
	Start, End int
	// Variant is the folded text there, or the term itself in a Literal match.
	Variant     string
	Probability float64
	Source      Source
}

// Result is what a page has of a term. The zero Result is "nothing".
type Result struct {
	// Matches are in order and do not overlap.
	Matches []Match
	// Probability is that of the page holding the term at least once.
	Probability float64
	// Expected is the number of times that it is expected to.
	Expected float64
	// Exact reports that the term itself stands on the page.
	Exact bool
}

// Find looks for the term on a page. It allocates only when it finds something.
func (t *Term) Find(page Page) Result {
	matches := appendLiteral(nil, page.Text, t.exact, Match{Variant: t.exact.text, Probability: 1})
	exact := len(matches) > 0
	for _, variant := range t.listed {
		matches = variant.appendMatches(matches, page.Text)
	}
	if t.guesser != nil {
		matches = t.guesser.guess(page, bestApart(matches))
	}
	if t.alternatives {
		matches = t.appendAlternatives(matches, page)
	}
	if len(t.excluded) > 0 {
		// A variant may begin or end with a mark, which folding has taken off the one that was named.
		matches = slices.DeleteFunc(matches, func(m Match) bool { return m.Source != Literal && t.excluded[strings.Trim(m.Variant, " ")] })
	}
	matches = bestApart(matches)
	probability := pageProbability(matches)
	if len(matches) == 0 || probability < t.threshold {
		return Result{}
	}
	// Weak matches are shown only where the page owes its place to them.
	weak := func(m Match) bool { return m.Probability < t.threshold }
	if slices.ContainsFunc(matches, func(m Match) bool { return !weak(m) }) {
		matches = slices.DeleteFunc(matches, weak)
	}
	result := Result{Matches: matches, Probability: probability, Exact: exact}
	for _, m := range matches {
		result.Expected += m.Probability
	}
	return result
}

func appendLiteral(matches []Match, page string, l literal, like Match) []Match {
	for like.Start, like.End = l.next(page, 0); like.Start >= 0; like.Start, like.End = l.next(page, like.End) {
		matches = append(matches, like)
	}
	return matches
}

// bestApart keeps the likeliest of any matches that overlap, and puts them in order.
func bestApart(matches []Match) []Match {
	if len(matches) < 2 {
		return matches
	}
	slices.SortFunc(matches, func(a, b Match) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End), cmp.Compare(a.Source, b.Source))
	})
	kept := matches[:1]
	for _, m := range matches[1:] {
		if last := &kept[len(kept)-1]; m.Start >= last.End {
			kept = append(kept, m)
		} else if m.Probability > last.Probability {
			*last = m
		}
	}
	return kept
}

// pageProbability is the noisy-or of the page's variants. A variant counts once, at its best: a
// real word that a page repeats is no likelier a misreading for it.
func pageProbability(matches []Match) float64 {
	if len(matches) == 1 {
		return matches[0].Probability
	}
	best, none := map[string]float64{}, 1.0
	for _, m := range matches {
		if m.Probability >= 1 {
			return 1
		}
		if earlier := best[m.Variant]; m.Probability > earlier {
			none *= (1 - m.Probability) / (1 - earlier)
			best[m.Variant] = m.Probability
		}
	}
	return 1 - none
}
