package reading

import (
	"context"
	"hash/maphash"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// Doubt is a stretch of a text that may be wrong, with what else it could say.
type Doubt struct {
	ocr.Span
	// Options has at least one, best first.
	Options []Option
	// Rule names what found it.
	Rule string
}

// Option is another reading of a doubtful stretch.
type Option struct {
	Text       string
	Confidence float64
}

// Keys tells pages apart by what they say, so that a page is known again whatever its id, and two
// copies of it do not vouch for each other.
type Keys struct{ seed maphash.Seed }

// NewKeys returns a source of keys. They mean nothing to another.
func NewKeys() Keys { return Keys{maphash.MakeSeed()} }

// Of is the key of a document.
func (k Keys) Of(document ocr.Document) uint64 { return maphash.String(k.seed, document.Text) }

// Each calls do(0) to do(n-1) on all processors, and stops early when ctx ends.
func Each(ctx context.Context, n int, do func(i int)) error {
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(n, runtime.GOMAXPROCS(0)) {
		workers.Go(func() {
			for i := int(next.Add(1)) - 1; i < n && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
				do(i)
			}
		})
	}
	workers.Wait()
	return ctx.Err()
}

// HasPoorScores reports whether a document's scores show its candidates to be of little worth. An
// engine that ranks its guesses gives the runners-up some chance. Tesseract's choices are a
// by-product, mostly scored 0 or not at all, and hold the right character for one error in nine.
func HasPoorScores(document *ocr.Document) bool {
	scored, shared := 0, 0
	for _, scores := range document.Scores {
		if len(scores) > 0 && scores[0] < 0.99 {
			if scored++; len(scores) > 1 && scores[1] > 0 {
				shared++
			}
		}
	}
	return 3*shared < 2*scored
}
