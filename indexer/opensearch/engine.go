// Package opensearch keeps an archive's index in an OpenSearch cluster. It needs no plugin there:
// the cluster holds tokens and bodies, and all matching happens in the client.
package opensearch

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/ocrsearch/ocrsearch/indexer"
)

// Open gives the engine of an index. It does not wait for the cluster: the first call that needs the
// index creates it if there is none, and any call may fail with indexer.ErrUnavailable.
func Open(ctx context.Context, options Options) (indexer.Engine, error) {
	if !indexName.MatchString(options.Index) {
		return nil, fmt.Errorf("%q cannot name an OpenSearch index: use lower-case letters, digits, '.', '_' and '-'", options.Index)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	client, err := newClient(options)
	if err != nil {
		return nil, err
	}
	e := &engine{client: client, alias: options.Index, settings: newIndexSettings(options)}
	e.clauseLimit.Store(defaultClauseLimit)
	return e, nil
}

type engine struct {
	client   *client
	alias    string
	settings indexSettings

	clauseLimit atomic.Int64
	found       atomic.Bool // the alias has been seen to lead to an index of this format
	closed      atomic.Bool

	rebuilding sync.Mutex
	writing    sync.Mutex
}

// ready is the first step of every call.
func (e *engine) ready(ctx context.Context) error {
	if e.closed.Load() {
		return indexer.ErrClosed
	}
	if e.found.Load() {
		return ctx.Err()
	}
	return e.findOrCreate(ctx)
}

func (e *engine) Apply(ctx context.Context, batch indexer.Batch) error {
	if err := e.ready(ctx); err != nil {
		return err
	}
	e.writing.Lock()
	defer e.writing.Unlock()
	return writer{client: e.client, alias: e.alias, searched: true}.Apply(ctx, batch)
}

// Compact has nothing to do: the cluster merges segments by itself, and its manual advises against
// forcing that on an index that is still written to.
func (e *engine) Compact(ctx context.Context) error { return e.ready(ctx) }

// Verify checks the index's format and that every shard answers. Lucene checks its own files.
func (e *engine) Verify(ctx context.Context) error {
	if err := e.ready(ctx); err != nil {
		return err
	}
	if err := e.findOrCreate(ctx); err != nil {
		return err
	}
	_, err := e.Mark(ctx)
	return err
}

func (e *engine) Close() error {
	e.closed.Store(true)
	return e.client.transport.Close()
}
