package search

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"

	"github.com/ocrsearch/ocrsearch/indexer"
	"github.com/ocrsearch/ocrsearch/internal/probe"
)

const (
	// A scan calls for help once it has read this many bytes alone. Below that, waking another core
	// costs more than it saves.
	soloBytes = 96 << 10
	// batchBytes is about how much a helper is handed at a time.
	batchBytes = 24 << 10
	maxHelpers = 7
)

// batch holds copies of bodies, since the engine's are gone after each visit.
type batch struct {
	data []byte
	keys []int64
	ends []int
}

var batches = sync.Pool{New: func() any { return new(batch) }}

// drain visits the batch's entries and gives it back to the pool.
func (b *batch) drain(ctx context.Context, visit indexer.Visit) (err error) {
	for i, start := 0, 0; i < len(b.keys) && err == nil; i, start = i+1, b.ends[i] {
		if err = ctx.Err(); err == nil {
			err = visit(b.keys[i], b.data[start:b.ends[i]])
		}
	}
	if b.data, b.keys, b.ends = b.data[:0], b.keys[:0], b.ends[:0]; cap(b.data) <= 64*batchBytes {
		batches.Put(b)
	}
	return err
}

// scan visits each entry that the probe selects with one of the visitors that newVisitor makes.
// Each visitor is used by one goroutine; newVisitor is called by the caller's.
func scan(ctx context.Context, engine indexer.Engine, p probe.Probe, newVisitor func() indexer.Visit) error {
	s := sharedScan{own: newVisitor(), newVisitor: newVisitor, helpers: min(runtime.GOMAXPROCS(0)-1, maxHelpers)}
	s.ctx, s.fail = context.WithCancelCause(ctx)
	defer s.fail(nil)
	err := s.run(engine, p)
	if cause := context.Cause(s.ctx); cause != nil && ctx.Err() == nil {
		return cause
	} else if ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}

type sharedScan struct {
	ctx        context.Context
	fail       context.CancelCauseFunc
	own        indexer.Visit
	newVisitor func() indexer.Visit
	helpers    int

	read    int
	filling *batch
	queue   chan *batch
	working sync.WaitGroup
}

func (s *sharedScan) run(engine indexer.Engine, p probe.Probe) error {
	defer func() {
		if s.queue != nil {
			close(s.queue)
			s.work(s.own)
			s.working.Wait()
		}
	}()
	if err := engine.Scan(s.ctx, p, s.visit); err != nil || s.filling == nil {
		return err
	}
	return s.filling.drain(s.ctx, s.own)
}

func (s *sharedScan) visit(key int64, data []byte) error {
	if s.read += len(data); s.read < soloBytes || s.helpers == 0 {
		return s.own(key, data)
	}
	if s.queue == nil {
		s.queue = make(chan *batch, 2*s.helpers)
		for range s.helpers {
			visit := s.newVisitor()
			s.working.Go(func() { s.work(visit) })
		}
	}
	if s.filling == nil {
		if len(s.queue) == cap(s.queue) {
			return s.own(key, data)
		}
		s.filling = batches.Get().(*batch)
	}
	b := s.filling
	b.data = append(b.data, data...)
	if b.keys, b.ends = append(b.keys, key), append(b.ends, len(b.data)); len(b.data) >= batchBytes {
		// There is room: only this goroutine sends, and it saw room before it began the batch.
		s.queue <- b
		s.filling = nil
	}
	return nil
}

func (s *sharedScan) work(visit indexer.Visit) {
	// A server survives a panic in the goroutine of a request, but would not survive one here.
	defer func() {
		if cause := recover(); cause != nil {
			s.fail(fmt.Errorf("searching failed: %v\n%s", cause, debug.Stack()))
		}
	}()
	for b := range s.queue {
		if err := b.drain(s.ctx, visit); err != nil {
			s.fail(err)
		}
	}
}
