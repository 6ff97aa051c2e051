package correction

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync/atomic"
	"time"

	"github.com/ocrsearch/ocrsearch/correction/internal/reading"
)

// Suggester knows a large body of text, as a search engine does. It must be safe for concurrent use.
type Suggester interface {
	// Ask looks up a short phrase of letters, digits and spaces.
	Ask(ctx context.Context, phrase string) (Answer, error)
}

// Answer is what a Suggester knows of a phrase.
type Answer struct {
	// Hits is how many documents, or places, hold the phrase.
	Hits int `json:"hits"`
	// Suggestion is its "did you mean", or empty.
	Suggestion string `json:"suggestion,omitempty"`
}

// localSuggester answers from the corpus, less the document being corrected.
type localSuggester struct{ *suggesting }

func (l localSuggester) Ask(_ context.Context, phrase string) (Answer, error) {
	symbols := reading.Symbols(phrase)
	answer := Answer{Hits: l.hits(symbols)}
	if answer.Hits > 0 || len(symbols) < countedOrder {
		return answer, nil
	}
	at := func(i int) rune {
		if i < 0 || i >= len(symbols) {
			return reading.Pause
		}
		return symbols[i]
	}
	// It means the best-known phrase that is one look-alike or known confusion away.
	best := math.Log(enoughHits) - 6
	for i, read := range symbols {
		for _, meant := range l.meanings(read, at(i-2), at(i-1), at(i+1), at(i+2)) {
			if symbols[i] = meant; meant == reading.Nothing {
				continue
			}
			if hits := l.hits(symbols); hits >= enoughHits {
				if score := math.Log(float64(hits)) + l.price(read, meant) + l.noise; score > best {
					best, answer.Suggestion = score, string(symbols)
				}
			}
		}
		symbols[i] = read
	}
	return answer, nil
}

// hits takes a phrase longer than the counts to be as rare as its rarest part.
func (l localSuggester) hits(symbols []rune) int {
	hits := l.counts.grams.Count(symbols[:min(len(symbols), countedOrder)]...)
	for i := 1; i+countedOrder <= len(symbols) && hits > 0; i++ {
		hits = min(hits, l.counts.grams.Count(symbols[i:i+countedOrder]...))
	}
	if hits < enoughHits && l.remote != nil && !slices.Contains(symbols, reading.Nothing) && l.isNewWord(string(symbols)) {
		return enoughHits
	}
	return hits
}

// remoteRest is how long a Suggester that failed is left alone.
const remoteRest = 10 * time.Minute

// remote is a Suggester that may fail. A nil remote never answers.
type remote struct {
	Suggester
	warn      func(error)
	threshold float64
	// restsUntil is in Unix nanoseconds.
	restsUntil atomic.Int64
}

func newRemote(options Options) *remote {
	if options.Suggester == nil {
		return nil
	}
	return &remote{Suggester: options.Suggester, warn: options.Warn, threshold: options.Threshold}
}

func (r *remote) ask(ctx context.Context, phrase string) (Answer, bool) {
	if r == nil {
		return Answer{}, false
	}
	until := r.restsUntil.Load()
	if until != 0 && time.Now().UnixNano() < until {
		return Answer{}, false
	}
	answer, err := r.Ask(ctx, phrase)
	if err != nil && ctx.Err() == nil && r.restsUntil.CompareAndSwap(until, time.Now().Add(remoteRest).UnixNano()) && r.warn != nil {
		r.warn(fmt.Errorf("the suggester failed, so the next ten minutes' work is done without it: %w", err))
	}
	return answer, err == nil
}
