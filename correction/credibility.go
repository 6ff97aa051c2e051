package correction

import (
	"cmp"
	"math"
	"slices"

	"github.com/ocrsearch/ocrsearch/correction/internal/reading"
	"github.com/ocrsearch/ocrsearch/internal/glyph"
	"github.com/ocrsearch/ocrsearch/internal/lm"
)

// The credibility of a candidate is how much likelier the language model finds the text with it,
// less the price of the misreading that it supposes. The prices are in natural logarithms.
const (
	lostCredit  = -6
	addedCredit = -12
	// leastCredit is the paper's second threshold: a candidate below it is not offered.
	leastCredit = -2
)

// rival is a candidate string: the word replaced by meant, which may be reading.Nothing.
type rival struct {
	word
	meant  rune
	credit float64
}

// byCredibility gives the best candidates in a doubtful string, no two of them side by side.
func (g *suggesting) byCredibility(doubtful word) (doubts []reading.Doubt) {
	var rivals []rival
	for i := doubtful.start; i <= doubtful.end; i++ {
		rivals = g.appendRivals(rivals, word{i, i})
		if i < doubtful.end {
			rivals = g.appendRivals(rivals, word{i, i + 1})
		}
	}
	slices.SortStableFunc(rivals, func(a, b rival) int { return cmp.Compare(b.credit, a.credit) })
	for len(rivals) > 0 {
		best, total := rivals[0], 1.0
		// Candidates that touch are cures for the same fault, and share its probability.
		touches := func(r rival) bool { return r.start <= best.end && best.start <= r.end }
		for _, r := range rivals {
			if touches(r) {
				total += math.Exp(r.credit)
			}
		}
		doubt := reading.Doubt{Span: g.spanOf(best.word), Rule: best.rule()}
		for _, r := range rivals {
			if r.word == best.word {
				meant := slices.DeleteFunc([]rune{r.meant}, func(r rune) bool { return r == reading.Nothing })
				doubt.Options = append(doubt.Options, reading.Option{Text: g.spell(r.word, meant), Confidence: math.Exp(r.credit) / total})
			}
		}
		doubts, rivals = append(doubts, doubt), slices.DeleteFunc(rivals, touches)
	}
	return doubts
}

func (r rival) rule() string {
	switch {
	case r.start == r.end:
		return asLost
	case r.meant == reading.Nothing:
		return asAdded
	}
	return asWrong
}

// appendRivals tries a gap for a lost character, or a character for being wrong or added.
func (g *suggesting) appendRivals(rivals []rival, w word) []rival {
	state := g.model.Start()
	for _, symbol := range g.symbols[max(w.start-countedOrder, 0):w.start] {
		g.model.Next(&state, symbol)
	}
	likelihood := func(meant rune) float64 {
		s, p := state, 1.0
		for k := -1; k < countedOrder-1 && w.end+k <= len(g.symbols); k++ {
			symbol := meant
			if k >= 0 {
				symbol = g.at(w.end + k)
			}
			if symbol != reading.Nothing {
				q, _ := g.model.Next(&s, symbol)
				p *= q
			}
		}
		return math.Log(p)
	}
	read := reading.Nothing
	if w.start < w.end {
		read = g.symbols[w.start]
	}
	asRead := likelihood(read)
	for _, meant := range g.meanings(read, g.at(w.start-2), g.at(w.start-1), g.at(w.end), g.at(w.end+1)) {
		// The model is surer than it should be, most of all of names that it does not know.
		// Set on the benchmark's subtitles.
		const trust = 0.65
		if credit := trust*(likelihood(meant)-asRead) + g.price(read, meant) + g.noise; credit > leastCredit {
			rivals = append(rivals, rival{w, meant, credit})
		}
	}
	return rivals
}

func (s *suggest) price(read, meant rune) float64 {
	switch {
	case read == reading.Nothing:
		return lostCredit
	case meant == reading.Nothing:
		return addedCredit
	}
	tallied := s.channel.Count(read, meant) / float64(s.counts.grams.Count(meant)+50)
	return math.Log(min(tallied, 0.1) + math.Exp(reading.LogPrior(glyph.Likeness(read, meant))))
}

// meanings lists what a read, or a gap, between these neighbours may stand for.
func (s *suggest) meanings(read, twoBefore, before, after, twoAfter rune) (meanings []rune) {
	for _, from := range []*lm.Fillers{s.fillers, reading.WordFillers()} {
		meanings = from.Append(meanings, lm.Between(before, after), 4)
		meanings = from.Append(meanings, lm.AfterPair(twoBefore, before), 2)
		meanings = from.Append(meanings, lm.BeforePair(after, twoAfter), 2)
		if read != reading.Nothing {
			meanings = from.Append(from.Append(meanings, lm.After(before), 4), lm.Before(after), 4)
		}
	}
	if read != reading.Nothing {
		meanings = append(append(meanings, reading.Nothing), s.channel.Meanings(read, lookAlikes)...)
		meanings = slices.AppendSeq(meanings, glyph.LookAlikes(read))
	}
	slices.Sort(meanings)
	return slices.DeleteFunc(slices.Compact(meanings), func(r rune) bool { return r == read || r != reading.Nothing && !reading.IsCharacter(r) })
}
