package indexer

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"
)

// BleveOptions says how OpenBleve opens an index.
type BleveOptions struct {
	// ReadOnly writes nothing and shares the index with other readers. A missing index reads as empty.
	ReadOnly bool
	// Wait is how long to wait for another process to let go before failing with ErrInUse.
	Wait time.Duration
}

// OpenBleve opens the embedded index in a folder, and creates it if there is none. Either one writer
// or any number of readers can have it open.
//
// A damaged index opens too, so that it can be mended: Mark and every other call but Rebuild and
// Close then fail with ErrDamaged.
func OpenBleve(ctx context.Context, dir string, options BleveOptions) (Engine, error) {
	folder, err := lockFolder(ctx, dir, options)
	if err != nil {
		return nil, err
	}
	e := &bleveEngine{folder: folder}
	e.live, e.fault = folder.openCurrent(ctx)
	if e.fault != nil && !errors.Is(e.fault, ErrDamaged) {
		return nil, errors.Join(e.fault, folder.unlock())
	}
	if e.live != nil && !options.ReadOnly {
		folder.removeAllBut(e.live.dir)
	}
	return e, nil
}

// bleveEngine serves the live generation of a folder. Its locks are taken in the order written.
type bleveEngine struct {
	folder *folder

	rebuilding sync.Mutex
	writing    sync.Mutex

	// swapping guards the fields below; changing them takes writing as well.
	swapping sync.RWMutex
	live     *generation // nil with a fault, or for a reader of a missing index
	fault    error
}

// view gives the index as it is now. Later changes, Rebuild and Close leave a view whole.
func (e *bleveEngine) view() (view, error) {
	e.swapping.RLock()
	defer e.swapping.RUnlock()
	if e.live == nil {
		return view{}, e.fault
	}
	return e.live.view()
}

func (e *bleveEngine) read(use func(view) error) error {
	v, err := e.view()
	if err != nil {
		return err
	}
	defer v.release()
	return use(v)
}

func (e *bleveEngine) Mark(context.Context) (mark string, err error) {
	err = e.read(func(v view) error {
		mark = v.internal(markKey)
		return nil
	})
	return mark, err
}

func (e *bleveEngine) Count(ctx context.Context, p Probe) (count int, err error) {
	err = e.read(func(v view) error {
		count, err = v.count(ctx, p)
		return err
	})
	return count, err
}

func (e *bleveEngine) Scan(ctx context.Context, p Probe, visit Visit) error {
	return e.read(func(v view) error { return v.scan(ctx, p, visit) })
}

func (e *bleveEngine) First(ctx context.Context, p Probe, n int, visit Visit) error {
	return e.read(func(v view) error { return v.first(ctx, p, n, visit) })
}

func (e *bleveEngine) Verify(ctx context.Context) error {
	return e.read(func(v view) error { return verifySegments(ctx, v.segments()) })
}

func (e *bleveEngine) Apply(ctx context.Context, batch Batch) error {
	return e.write(func(g *generation) error { return g.Apply(ctx, batch) })
}

func (e *bleveEngine) Compact(ctx context.Context) error {
	return e.write(func(g *generation) error { return g.compact(ctx) })
}

func (e *bleveEngine) write(change func(*generation) error) error {
	if e.folder.readOnly {
		return ErrReadOnly
	}
	e.writing.Lock()
	defer e.writing.Unlock()
	if e.fault != nil && !errors.Is(e.fault, ErrClosed) && !errors.Is(e.fault, ErrDamaged) {
		e.reopen() // the last reopening was refused, as for want of space
	}
	if e.fault != nil {
		return e.fault
	}
	err := change(e.live)
	if e.live.failed {
		e.reopen()
	}
	return err
}

// reopen returns to what is on disk. After a failed write bleve would go on showing the changes,
// and retry them in a tight loop for as long as the disk is full.
func (e *bleveEngine) reopen() {
	e.swapping.Lock()
	defer e.swapping.Unlock()
	_ = e.live.close() // the write's own error says more
	e.live, e.fault = e.folder.openCurrent(context.Background())
}

func (e *bleveEngine) Rebuild(ctx context.Context, fill func(Writer) error) error {
	if e.folder.readOnly {
		return ErrReadOnly
	}
	e.rebuilding.Lock()
	defer e.rebuilding.Unlock()
	if err := e.read(func(view) error { return nil }); errors.Is(err, ErrClosed) {
		return err
	}
	fresh, err := e.folder.create(ctx, fill)
	if err != nil {
		return err
	}
	e.writing.Lock()
	defer e.writing.Unlock()
	if err := e.folder.adopt(fresh); err != nil {
		return err
	}
	_ = e.replace(fresh, nil) // the old generation is about to be removed
	e.folder.removeAllBut(fresh.dir)
	return nil
}

// replace closes the live generation and serves another, or a fault, in its place.
func (e *bleveEngine) replace(live *generation, fault error) error {
	e.swapping.Lock()
	old := e.live
	e.live, e.fault = live, fault
	e.swapping.Unlock()
	return old.close()
}

func (e *bleveEngine) Close() error {
	e.rebuilding.Lock()
	defer e.rebuilding.Unlock()
	e.writing.Lock()
	defer e.writing.Unlock()
	if err := errors.Join(e.replace(nil, ErrClosed), e.folder.unlock()); err != nil {
		return fmt.Errorf("closing the index in %s: %w", e.folder.dir, err)
	}
	return nil
}
