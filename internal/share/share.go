// Package share lets any number of processes use an index that only one can open.
//
// Whoever opens the index holds it, and answers for it on a local socket. The others ask the
// holder. When the holder leaves or dies, the next call opens the index itself and so becomes the
// holder; a call that was cut off is made again, which every Engine method allows.
package share

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"sync"
	"sync/atomic"
	"time"

	"github.com/ocrsearch/ocrsearch/indexer"
)

// Options says what is shared, and where.
type Options struct {
	// Dir is the folder in which the holder leaves its address.
	Dir string
	// Open opens the index, or fails at once with indexer.ErrInUse.
	Open func(context.Context) (indexer.Engine, error)
	// Silent holds the index without answering for it, for a folder that cannot be written.
	Silent bool
	// Patience is how long a holder may stay out of reach, or say nothing, before a call fails
	// with indexer.ErrInUse.
	Patience time.Duration
}

// Engine is the shared index. It opens nothing until its first call.
type Engine struct {
	options Options
	held    atomic.Pointer[holder]

	mu     sync.Mutex
	closed bool
}

// New makes an Engine.
func New(options Options) *Engine { return &Engine{options: options} }

func (e *Engine) hold(ctx context.Context) (*holder, error) {
	if h := e.held.Load(); h != nil {
		return h, nil
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.closed {
		return nil, indexer.ErrClosed
	} else if h := e.held.Load(); h != nil {
		return h, nil
	}
	engine, err := e.options.Open(ctx)
	if err != nil {
		return nil, err
	}
	h := newHolder(engine, e.options)
	e.held.Store(h)
	return h, nil
}

// call runs local if this process holds the index or can take it, and remote otherwise.
func (e *Engine) call(ctx context.Context, local func(indexer.Engine) error, remote func(*link) error) error {
	var deadline time.Time
	for {
		h, err := e.hold(ctx)
		if err == nil {
			return local(h.engine)
		} else if !errors.Is(err, indexer.ErrInUse) {
			return err
		}
		l, err := dial(ctx, e.options)
		if err == nil {
			err = remote(l)
			l.close()
			if !errors.Is(err, errGone) {
				return err
			}
		}
		if deadline.IsZero() {
			deadline = time.Now().Add(e.options.Patience)
		}
		if errors.Is(err, fs.ErrPermission) || time.Now().After(deadline) {
			return fmt.Errorf("%s: %w that cannot be reached (%v); run this as the same user on the same machine, or stop that process",
				e.options.Dir, indexer.ErrInUse, err)
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(10 * time.Millisecond):
		}
	}
}

// do is call for a request with one answer.
func (e *Engine) do(ctx context.Context, r request) (result reply, err error) {
	err = e.call(ctx, func(engine indexer.Engine) (err error) {
		result, err = r.run(ctx, engine, nil)
		return err
	}, func(l *link) (err error) {
		result, err = l.ask(r, nil)
		return err
	})
	return result, err
}

// Mark implements indexer.Engine.
func (e *Engine) Mark(ctx context.Context) (string, error) {
	result, err := e.do(ctx, request{Op: opMark})
	return result.Mark, err
}

// Count implements indexer.Engine.
func (e *Engine) Count(ctx context.Context, p indexer.Probe) (int, error) {
	result, err := e.do(ctx, request{Op: opCount, Probe: p})
	return result.Count, err
}

// Apply implements indexer.Engine.
func (e *Engine) Apply(ctx context.Context, batch indexer.Batch) error {
	_, err := e.do(ctx, request{Op: opApply, Batch: batch})
	return err
}

// Compact implements indexer.Engine.
func (e *Engine) Compact(ctx context.Context) error {
	_, err := e.do(ctx, request{Op: opCompact})
	return err
}

// Verify implements indexer.Engine.
func (e *Engine) Verify(ctx context.Context) error {
	_, err := e.do(ctx, request{Op: opVerify})
	return err
}

// Scan implements indexer.Engine.
func (e *Engine) Scan(ctx context.Context, p indexer.Probe, visit indexer.Visit) error {
	return e.scan(ctx, request{Op: opScan, Probe: p}, visit)
}

// First implements indexer.Engine.
func (e *Engine) First(ctx context.Context, p indexer.Probe, n int, visit indexer.Visit) error {
	return e.scan(ctx, request{Op: opFirst, Probe: p, N: n}, visit)
}

// scan visits each entry once, even if the holder changes half-way.
func (e *Engine) scan(ctx context.Context, r request, visit indexer.Visit) error {
	if h := e.held.Load(); h != nil {
		_, err := r.run(ctx, h.engine, visit)
		return err
	}
	seen := map[int64]bool{}
	once := func(key int64, body []byte) error {
		if seen[key] || r.Op == opFirst && len(seen) >= r.N {
			return nil
		}
		seen[key] = true
		return visit(key, body)
	}
	return e.call(ctx, func(engine indexer.Engine) error {
		_, err := r.run(ctx, engine, once)
		return err
	}, func(l *link) error {
		_, err := l.ask(r, once)
		return err
	})
}

// Rebuild implements indexer.Engine. If the holder leaves meanwhile, fill is called again.
func (e *Engine) Rebuild(ctx context.Context, fill func(indexer.Writer) error) error {
	return e.call(ctx, func(engine indexer.Engine) error {
		return engine.Rebuild(ctx, fill)
	}, func(l *link) error {
		if _, err := l.ask(request{Op: opRebuild}, nil); err != nil {
			return err
		}
		if err := fill(l); err != nil {
			return err
		}
		_, err := l.ask(request{Op: opFinish}, nil)
		return err
	})
}

// Close lets go of the index, if this process holds it.
func (e *Engine) Close() error {
	e.mu.Lock()
	e.closed = true
	h := e.held.Swap(nil)
	e.mu.Unlock()
	if h == nil {
		return nil
	}
	return h.close()
}
