package opensearch

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"

	"golang.org/x/sync/errgroup"

	"github.com/ocrsearch/ocrsearch/indexer"
)

const (
	// bulkBytes is where a bulk request is cut: inside the 5 to 15 MB that the manual advises.
	bulkBytes = 5 << 20
	// bulksAtOnce lets a node index one request while the next is on its way.
	bulksAtOnce = 2

	markKey = 0
)

// writer writes through an alias, and requires it: a write to a plain name would make the cluster
// create a removed index anew, empty and with a guessed mapping.
type writer struct {
	client   *client
	alias    string
	searched bool // the index is being searched, so each batch is refreshed
}

// operation is one item of a bulk request.
type operation struct {
	key   int64
	lines []byte
}

func put(entry indexer.Entry) (operation, error) {
	document, err := json.Marshal(struct {
		Key    int64    `json:"key"`
		Tokens []string `json:"tokens,omitempty"`
		Body   []byte   `json:"body,omitempty"`
	}{entry.Key, entry.Tokens, entry.Body})
	return operation{entry.Key, fmt.Appendf(nil, "{\"index\":{\"_id\":\"%d\"}}\n%s\n", entry.Key, document)}, err
}

func remove(key int64) operation {
	return operation{key, fmt.Appendf(nil, "{\"delete\":{\"_id\":\"%d\"}}\n", key)}
}

func (w writer) Apply(ctx context.Context, batch indexer.Batch) error {
	if err := w.sendChanges(ctx, batch); err != nil {
		return err
	}
	if w.searched && len(batch.Put)+len(batch.Delete) > 0 {
		if err := w.refresh(ctx); err != nil {
			return err
		}
	}
	mark, err := put(indexer.Entry{Key: markKey, Body: []byte(batch.Mark)})
	if err != nil {
		return err
	}
	return w.bulk(ctx, []operation{mark}, w.searched)
}

func (w writer) sendChanges(ctx context.Context, batch indexer.Batch) error {
	group, sending := errgroup.WithContext(ctx)
	group.SetLimit(bulksAtOnce)
	var pending []operation
	size, left := 0, len(batch.Put)+len(batch.Delete)
	add := func(op operation) {
		pending, size, left = append(pending, op), size+len(op.lines), left-1
		if size >= bulkBytes || left == 0 {
			full := pending
			group.Go(func() error { return w.bulk(sending, full, false) })
			pending, size = nil, 0
		}
	}
	for _, entry := range batch.Put {
		op, err := put(entry)
		if err != nil || sending.Err() != nil {
			return cmp.Or(group.Wait(), err, ctx.Err())
		}
		add(op)
	}
	for _, key := range batch.Delete {
		add(remove(key))
	}
	return group.Wait()
}

// bulk sends operations, and then those of them that failed for a passing reason, until none is left.
func (w writer) bulk(ctx context.Context, operations []operation, refresh bool) error {
	path := fmt.Sprintf("/%s/_bulk?require_alias=true&refresh=%t&timeout=%dms&filter_path=items.*.status,items.*.error",
		w.alias, refresh, min(w.client.patience, changeTimeout/2).Milliseconds())
	return w.client.change(ctx, func(ctx context.Context) error {
		var body []byte
		for _, op := range operations {
			body = append(body, op.lines...)
		}
		var reply struct {
			Items []map[string]struct {
				Status int
				Error  *fault
			}
		}
		if err := w.client.send(ctx, request{http.MethodPost, path, body}, &reply); err != nil {
			return err
		}
		if len(reply.Items) != len(operations) {
			return fmt.Errorf("%d changes were sent and %d answered", len(operations), len(reply.Items))
		}
		var again []operation
		var failure error
		for i, item := range reply.Items {
			for _, outcome := range item {
				if outcome.Error == nil { // deleting what is not there has status 404, but is no error
					continue
				}
				if outcome.Error.is("index_not_found_exception") {
					return vanished(w.alias)
				}
				failure = outcome.Error.classify(outcome.Status)
				if !errors.As(failure, new(passing)) {
					return fmt.Errorf("entry %d was refused: %w", operations[i].key, failure)
				}
				again = append(again, operations[i])
			}
		}
		operations = again
		return failure
	})
}

// refresh makes what was written visible to searches.
func (w writer) refresh(ctx context.Context) error {
	return w.client.change(ctx, func(ctx context.Context) error {
		var reply struct {
			Shards shardReport `json:"_shards"`
		}
		if err := w.client.send(ctx, request{http.MethodPost, "/" + w.alias + "/_refresh", nil}, &reply); err != nil {
			return err
		}
		// The total counts replicas that have no node, so it may exceed the successes.
		if reply.Shards.Failed > 0 || reply.Shards.Successful == 0 {
			return reply.Shards.failure()
		}
		return nil
	})
}
