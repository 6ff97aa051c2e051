package ocrsearch

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/ocrsearch/ocrsearch/indexer"
	"github.com/ocrsearch/ocrsearch/internal/store"
)

// Options says how to open an archive. The zero value opens an existing one, ready to search.
type Options struct {
	// Create makes the archive if the folder has none.
	Create bool
	// Lazy leaves the index and the model alone until a call needs them, and that call then pays
	// for any mending. It suits work on the store alone, such as a backup.
	Lazy bool
	// Engine is "bleve" or "opensearch", and EngineURL is the cluster's address. Both are remembered
	// in the folder; empty means as before, or bleve. A change builds the index in the new place.
	Engine, EngineURL string
	// Memory is about the most bytes that mining may use. Less than a collection needs makes it
	// read a sample, and find fewer variants. Zero means 2 GiB. If it is set, an import also indexes
	// in smaller batches, and before it mines and not meanwhile.
	Memory int64
	// Patience is how long to wait for another process that makes no progress, before ErrBusy.
	// Zero means 30 seconds.
	Patience time.Duration
	// Logger is told of waiting and of mending. Nil keeps quiet.
	Logger *slog.Logger
}

// Archive is an open archive. Its methods may be called from several goroutines, and any number of
// processes on one machine may have the same folder open: each sees the others' changes at once.
type Archive struct {
	folder   folder
	options  Options
	store    *store.Store
	identity string

	// connecting guards engine, which is nil until it is first needed.
	connecting sync.Mutex
	engine     indexer.Engine

	// refreshing is held while current is replaced. It is a channel so that waiting can be cancelled.
	refreshing chan struct{}
	current    atomic.Pointer[view]

	upkeep     upkeep
	survey     atomic.Pointer[survey]
	hashing    chan struct{}
	searching  searchState
	correcting correctionState
}

// Open opens the archive in a folder. If a crash left the index behind the store it catches up,
// and an index or model that is missing or damaged is made again. A folder that cannot be written
// opens for reading.
func Open(ctx context.Context, dir string, options Options) (*Archive, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	options.Patience = cmp.Or(options.Patience, 30*time.Second)
	options.Logger = cmp.Or(options.Logger, slog.New(slog.DiscardHandler))
	folder, err := findFolder(dir, options.Create)
	if err != nil {
		return nil, err
	}
	a := &Archive{folder: folder, options: options, refreshing: make(chan struct{}, 1), hashing: make(chan struct{}, hashesAtOnce)}
	if a.store, err = store.Open(ctx, folder.path(storeFile), folder.readOnly); err != nil {
		return nil, err
	}
	a.upkeep.start()
	state, err := a.store.State(ctx)
	a.identity = state.Identity
	if err == nil && !options.Lazy {
		_, err = a.view(ctx)
	}
	if err != nil {
		return nil, errors.Join(err, a.Close())
	}
	return a, nil
}

// Ready says why the archive cannot answer a search just now, if so. It is cheap.
func (a *Archive) Ready(ctx context.Context) error {
	v, err := a.view(ctx)
	if err == nil {
		_, err = v.engine.Mark(ctx)
	}
	return err
}

// Close lets go of the folder. Every change that a call has acknowledged is on disk before that.
func (a *Archive) Close() error {
	a.upkeep.stop()
	a.connecting.Lock()
	defer a.connecting.Unlock()
	var err error
	if a.engine != nil {
		err = a.engine.Close()
	}
	return errors.Join(err, a.store.Close())
}
