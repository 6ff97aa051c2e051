package ocrsearch

import (
	"context"
	"errors"
	"hash/maphash"
	"sync"

	"github.com/ocrsearch/ocrsearch/correction"
	"github.com/ocrsearch/ocrsearch/internal/store"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// correctionState keeps a corrector for each method, as learning one takes up to a minute.
type correctionState struct {
	mu       sync.Mutex
	learners map[correction.Method]*learner
}

// learner is a corrector of the archive in one state. Its results may be read once done is closed.
type learner struct {
	// basis is the mined model's file: that changes when documents come or go, but not with each correction.
	basis     string
	cancel    context.CancelFunc
	done      chan struct{}
	corrector *correction.Corrector
	err       error

	mu sync.Mutex
	// results are by the hash of a document's text, and have no Text. kept counts their changes.
	results map[uint64]correction.Result
	kept    int
	seed    maphash.Seed
}

// mostKeptChanges bounds the results that a learner remembers to about 100 MB: some 10,000 bad pages.
const mostKeptChanges = 500_000

// startLearning gives the learner of the archive as it is now, starting one if need be. The learning
// goes on when its caller gives up, so that the next caller finds it done.
func (a *Archive) startLearning(ctx context.Context, method correction.Method) (*learner, error) {
	options := correction.Options{Method: method}
	if err := options.Validate(); err != nil {
		return nil, store.Errorf(ErrInvalid, "%w", err)
	}
	state, err := a.store.State(ctx)
	if err != nil {
		return nil, err
	}
	s, basis := &a.correcting, state.Model.File
	s.mu.Lock()
	defer s.mu.Unlock()
	if l := s.learners[method]; l != nil && l.basis == basis {
		return l, nil
	} else if l != nil {
		l.cancel()
	} else if s.learners == nil {
		s.learners = map[correction.Method]*learner{}
	}
	learning, cancel := context.WithCancel(context.Background())
	l := &learner{basis: basis, cancel: cancel, done: make(chan struct{}), results: map[uint64]correction.Result{}, seed: maphash.MakeSeed()}
	started := a.upkeep.spawn(func(closing context.Context) {
		defer close(l.done)
		defer cancel()
		defer context.AfterFunc(closing, cancel)()
		var corpus correction.Corpus
		if corpus, l.err = a.Corpus(learning); l.err == nil {
			l.corrector, l.err = correction.New(learning, corpus, options)
		}
	})
	if !started {
		cancel()
		return nil, context.Canceled
	}
	s.learners[method] = l
	return l, nil
}

// learnt waits for a method's corrector.
func (a *Archive) learnt(ctx context.Context, method correction.Method) (*learner, error) {
	for {
		l, err := a.startLearning(ctx, method)
		if err != nil {
			return nil, err
		}
		select {
		case <-l.done:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
		if l.err == nil {
			return l, nil
		}
		s := &a.correcting
		s.mu.Lock()
		if s.learners[method] == l {
			delete(s.learners, method)
		}
		s.mu.Unlock()
		// A learner is cancelled when the archive changes under it: wait for the next.
		if !errors.Is(l.err, context.Canceled) {
			return nil, l.err
		}
	}
}

// result corrects a stored document, or remembers having done so. Do not change what it returns.
func (l *learner) result(ctx context.Context, document ocr.Document) (correction.Result, error) {
	key := maphash.String(l.seed, document.Text)
	l.mu.Lock()
	result, known := l.results[key]
	l.mu.Unlock()
	if known {
		return result, nil
	}
	result, err := l.corrector.Correct(ctx, document)
	if err != nil {
		return result, err
	}
	result.Text, result.Characters = "", nil
	l.mu.Lock()
	defer l.mu.Unlock()
	if size := 1 + len(result.Changes) + len(result.Suggestions); l.kept+size <= mostKeptChanges {
		l.results[key], l.kept = result, l.kept+size
	}
	return result, nil
}
