package match

import (
	"context"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/latin"
	"github.com/ocrsearch/ocrsearch/internal/probe"
)

// wordGuesser finds the misreadings of a term that has no CJK character, word by word.
type wordGuesser struct {
	term   *latin.Term
	source Source
}

func (t *Term) guessWords(ctx context.Context, mode Mode) error {
	search, source := latin.Search{Clusters: mode == Clusters}, Guessed
	if search.Clusters {
		source = Clustered
	}
	if t.model.Weights != nil {
		search.Weights = t.model.Weights.Latin
	}
	term, err := t.model.Latin().Compile(ctx, t.exact.text, search)
	if err != nil {
		return err
	}
	t.guesser, t.cutOff, t.probe = wordGuesser{term, source}, term.CutOff(), probe.Any(t.probe, term.Probe())
	return nil
}

func (g wordGuesser) guess(page Page, found []Match) []Match {
	for _, w := range g.term.Find(page.Text) {
		found = append(found, Match{w.Start, w.End, strings.Clone(w.Variant), min(w.Probability, maxProbability), g.source})
	}
	return found
}
