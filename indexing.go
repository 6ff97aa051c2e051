package ocrsearch

// Every change to a document takes the next revision, and the index's mark names the revision that
// it shows. So there is one way to write the index, for an import, a correction, a crash and a
// rebuild alike: read from the store what has changed since the mark, and apply it.

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strconv"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/ocrsearch/ocrsearch/indexer"
	"github.com/ocrsearch/ocrsearch/internal/search"
	"github.com/ocrsearch/ocrsearch/internal/store"
)

const (
	// A batch ends at either limit. Larger ones leave less to merge, and take more memory.
	batchDocuments = 2000
	batchBytes     = 6 << 20
	// indexingCost is about the memory that bleve takes for each byte of text in a batch.
	indexingCost = 250
	// publishWait is how long a staff change waits for a long job ahead of it in the index.
	publishWait = 3 * time.Second
)

func (a *Archive) markPrefix() string { return fmt.Sprintf("%s/%v/", a.identity, search.EntryVersion) }

// indexed is the revision that the index shows. One that is not this store's counts as damaged.
func (a *Archive) indexed(ctx context.Context, engine indexer.Engine) (int64, error) {
	mark, err := engine.Mark(ctx)
	if mark == "" || err != nil {
		return 0, err
	}
	number, ours := strings.CutPrefix(mark, a.markPrefix())
	revision, err := strconv.ParseInt(number, 10, 64)
	if !ours || err != nil {
		return 0, store.Errorf(indexer.ErrDamaged, "the index was made for another archive, or by another version")
	}
	pulse, err := a.store.Pulse()
	if err == nil && revision > pulse.Revision {
		return 0, store.Errorf(indexer.ErrDamaged, "the index is of a later day than %s", storeFile)
	}
	return revision, err
}

// batchLimit keeps indexing within the memory that mining has.
func (a *Archive) batchLimit() int {
	if a.options.Memory == 0 {
		return batchBytes
	}
	return int(min(batchBytes, max(256<<10, a.options.Memory/indexingCost)))
}

// nextBatch holds the first changes after one revision and up to another, and says how far it goes.
func (a *Archive) nextBatch(ctx context.Context, after, upTo int64) (batch indexer.Batch, reached int64, err error) {
	var workers errgroup.Group
	workers.SetLimit(runtime.GOMAXPROCS(0))
	entries := make([]indexer.Entry, batchDocuments)
	count, size := 0, 0
	reached = upTo
	for change, scanErr := range a.store.Changes(ctx, after, upTo) {
		if err = scanErr; err != nil {
			break
		}
		if change.Record == nil {
			batch.Delete = append(batch.Delete, change.Key)
		} else {
			entry := &entries[count]
			workers.Go(func() error {
				*entry = newEntry(change.Key, change.Record)
				return nil
			})
			count, size = count+1, size+len(change.Record.Text)
		}
		if count+len(batch.Delete) == batchDocuments || size >= a.batchLimit() {
			reached = change.Revision
			break
		}
	}
	err = errors.Join(err, workers.Wait())
	batch.Put, batch.Mark = entries[:count], a.markPrefix()+strconv.FormatInt(reached, 10)
	return batch, reached, err
}

func newEntry(key int64, r *Record) indexer.Entry {
	corrected := r.Corrected
	if corrected == r.Text {
		corrected = ""
	}
	return search.NewEntry(key, r.Document, corrected)
}

// catchUp returns when the index shows everything stored before the call. Whoever gets the lock
// applies the next batch, for all who wait.
func (a *Archive) catchUp(ctx context.Context) error {
	engine, err := a.connect(ctx)
	if err != nil {
		return err
	}
	pulse, err := a.store.Pulse()
	if err != nil {
		return err
	}
	last, moved := int64(-1), time.Now()
	for rebuilt := false; ; {
		at, err := a.advance(ctx, engine, pulse.Revision)
		if errors.Is(err, indexer.ErrDamaged) && !rebuilt {
			rebuilt, err = true, a.rebuildDamaged(ctx, engine, err)
		}
		switch {
		case err != nil || at >= pulse.Revision:
			return explainEngine(err)
		case at != last:
			last, moved = at, time.Now()
		case time.Since(moved) > 4*a.options.Patience:
			return a.errBusy("writing the index")
		default:
			if err := sleep(ctx, lockPoll); err != nil {
				return err
			}
		}
	}
}

// advance applies one batch, if the index is short of the revision and nobody else is writing it.
// It says where the index then stands.
func (a *Archive) advance(ctx context.Context, engine indexer.Engine, revision int64) (int64, error) {
	at, err := a.indexed(ctx, engine)
	if err != nil || at >= revision {
		return at, err
	}
	unlock, err := a.folder.tryLock(indexLock, false)
	if unlock == nil {
		return at, err
	}
	defer unlock()
	if at, err = a.indexed(ctx, engine); err != nil || at >= revision {
		return at, err
	}
	batch, reached, err := a.nextBatch(ctx, at, revision)
	if err == nil {
		err = engine.Apply(ctx, batch)
	}
	if err != nil {
		return at, err
	}
	return reached, nil
}

// mendIndex readies the index for searching. One that is only behind is better than none, so if
// it cannot be written, as on a full disk, that is a warning.
func (a *Archive) mendIndex(ctx context.Context) error {
	engine, err := a.connect(ctx)
	if err != nil {
		return err
	}
	pulse, err := a.store.Pulse()
	if err != nil {
		return err
	}
	at, err := a.indexed(ctx, engine)
	switch {
	case err != nil && !errors.Is(err, indexer.ErrDamaged):
		return err
	case err == nil && (at >= pulse.Revision || a.folder.taken(importLock)):
		return nil
	case err == nil && (at == 0 || pulse.Revision-at > batchDocuments):
		a.options.Logger.Info("the index is missing or behind; bringing it up to date from the store")
	}
	if err = a.catchUp(ctx); err == nil {
		return a.compactAfter(ctx, pulse.Revision-at)
	}
	if at == 0 || ctx.Err() != nil {
		return fmt.Errorf("the index must be made again, but: %w", err)
	}
	a.options.Logger.Warn("search will miss the latest changes, as the index could not be written", "error", err)
	return nil
}

func (a *Archive) compactAfter(ctx context.Context, changes int64) error {
	if changes < batchDocuments {
		return nil
	}
	engine, err := a.connect(ctx)
	if err == nil {
		err = engine.Compact(ctx)
	}
	if err != nil && ctx.Err() == nil {
		a.options.Logger.Warn("the index could not be compacted, so search may be slower", "error", err)
	}
	return ctx.Err()
}

// publish follows a change in the store with the index. The change is safe whatever happens here,
// so a failure is a warning: the next search or change catches up. An import or a rebuild can hold
// the index up for minutes, and staff do not wait for that.
func (a *Archive) publish(ctx context.Context, action Action, err error) (Action, error) {
	if err != nil {
		return action, err
	}
	var impatient <-chan time.Time
	if a.folder.taken(importLock) || a.folder.taken(rebuildLock) {
		impatient = time.After(publishWait)
	}
	done := make(chan error, 1)
	if !a.upkeep.spawn(func(ctx context.Context) {
		err := a.catchUp(ctx)
		if err == nil {
			err = a.compactAfter(ctx, int64(action.Count))
		}
		done <- err
	}) {
		done <- indexer.ErrClosed
	}
	select {
	case err = <-done:
	case <-impatient:
		err = errors.New("an import or a rebuild is ahead of it")
	case <-ctx.Done():
		err = ctx.Err()
	}
	if err != nil {
		a.options.Logger.Warn("the change is stored, and search will show it once the index has caught up", "cause", err)
	}
	return action, nil
}
