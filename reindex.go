package ocrsearch

import (
	"context"
	"errors"

	"github.com/ocrsearch/ocrsearch/indexer"
)

// Reindex builds a new index from the store and puts it in place of the old one. Searches and
// changes go on meanwhile, and a failure leaves the old index as it was.
func (a *Archive) Reindex(ctx context.Context) error {
	engine, err := a.connect(ctx)
	if err != nil {
		return err
	}
	unlock, err := a.lock(ctx, rebuildLock, false, "rebuilding the index")
	if err != nil {
		return err
	}
	defer unlock()
	return explainEngine(a.rebuild(ctx, engine))
}

func (a *Archive) rebuildDamaged(ctx context.Context, engine indexer.Engine, cause error) error {
	unlock, err := a.lock(ctx, rebuildLock, false, "rebuilding the index")
	if err != nil {
		return err
	}
	defer unlock()
	// Another process may have been quicker.
	if _, err = a.indexed(ctx, engine); err == nil {
		err = engine.Verify(ctx)
	}
	if !errors.Is(err, indexer.ErrDamaged) {
		return err
	}
	a.options.Logger.Warn("making the index again from the store", "cause", cause)
	return a.rebuild(ctx, engine)
}

// rebuild takes indexLock only for the last changes, and keeps it over the swap: a batch meant to
// follow the old index's mark must not land in the new one.
func (a *Archive) rebuild(ctx context.Context, engine indexer.Engine) error {
	var unlock func()
	defer func() {
		if unlock != nil {
			unlock()
		}
	}()
	return engine.Rebuild(ctx, func(w indexer.Writer) error {
		at, err := a.fill(ctx, w, 0)
		if err == nil && unlock == nil {
			unlock, err = a.lock(ctx, indexLock, false, "writing the index")
		}
		if err == nil {
			_, err = a.fill(ctx, w, at)
		}
		return err
	})
}

// fill writes everything stored after a revision, and says which revision that comes to.
func (a *Archive) fill(ctx context.Context, w indexer.Writer, at int64) (int64, error) {
	pulse, err := a.store.Pulse()
	for err == nil && at < pulse.Revision {
		var batch indexer.Batch
		if batch, at, err = a.nextBatch(ctx, at, pulse.Revision); err == nil {
			err = w.Apply(ctx, batch)
		}
	}
	return at, err
}
