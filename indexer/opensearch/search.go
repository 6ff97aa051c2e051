package opensearch

// A scan pages through its hits in the order of their keys, each page asking for what comes after
// the last. That passes the result window, and holds no state in the cluster as a scroll or a point
// in time would: a scan outlives the loss of a node, or a rebuild, and meets each entry once.

import (
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"math"
	"net/http"
	"slices"
	"strings"

	"github.com/ocrsearch/ocrsearch/indexer"
)

const (
	// A page of keys is as large as the default index.max_result_window allows.
	pageOfBodies = 1000
	pageOfKeys   = 10_000
)

type searchRequest struct {
	Query        query    `json:"query"`
	Size         int      `json:"size"`
	ExactTotal   bool     `json:"track_total_hits"`
	Sort         []string `json:"sort,omitempty"`
	After        []int64  `json:"search_after,omitempty"`
	Fields       []string `json:"docvalue_fields,omitempty"`
	StoredFields string   `json:"stored_fields,omitempty"`
}

type searchReply struct {
	TimedOut bool        `json:"timed_out"`
	Shards   shardReport `json:"_shards"`
	Hits     struct {
		Total struct {
			Value    int
			Relation string
		}
		Hits []struct {
			Sort   [1]int64
			Fields struct{ Body [1]string }
		}
	}
}

// search gives a whole answer or none: a page missing for want of a shard would look like a page
// that does not hold the term.
func (e *engine) search(ctx context.Context, search searchRequest) (reply searchReply, err error) {
	path := "/" + e.alias + "/_search?allow_partial_search_results=false"
	err = e.client.read(ctx, func(ctx context.Context) error {
		reply = searchReply{}
		err := e.client.send(ctx, request{http.MethodPost, path, search}, &reply)
		switch f, _ := errors.AsType[*fault](err); {
		case f.is("index_not_found_exception") && f.Index == e.alias:
			return vanished(e.alias)
		case f.is("index_not_found_exception"):
			return passing{error: f} // a rebuild has just removed the index that the alias led to
		case err != nil:
			return err
		case reply.TimedOut:
			return passing{error: errors.New("the search timed out")}
		case reply.Shards.Failed > 0 || reply.Shards.Successful < max(1, reply.Shards.Total):
			return reply.Shards.failure()
		}
		return nil
	})
	return reply, err
}

// walk visits the first n hits of a query that fits in one request.
func (e *engine) walk(ctx context.Context, q query, n int, bodies bool, visit indexer.Visit) error {
	search := searchRequest{Query: q, Sort: []string{"key"}, StoredFields: "_none_"}
	page := pageOfKeys
	if bodies {
		page, search.Fields = pageOfBodies, []string{"body"}
	}
	var body []byte
	for n > 0 {
		search.Size = min(n, page)
		reply, err := e.search(ctx, search)
		if err != nil {
			return err
		}
		hits := reply.Hits.Hits
		for _, hit := range hits {
			if err := ctx.Err(); err != nil {
				return err
			}
			// OpenSearch pads base64 or not according to its version.
			body, err = base64.RawStdEncoding.AppendDecode(body[:0], []byte(strings.TrimRight(hit.Fields.Body[0], "=")))
			if err != nil {
				return fmt.Errorf("%w: entry %d: %v", indexer.ErrDamaged, hit.Sort[0], err)
			}
			if err := visit(hit.Sort[0], body); err != nil {
				return err
			}
		}
		if len(hits) < search.Size {
			break
		}
		n, search.After = n-len(hits), hits[len(hits)-1].Sort[:]
	}
	return nil
}

func (e *engine) Mark(ctx context.Context) (mark string, err error) {
	if err := e.ready(ctx); err != nil {
		return "", err
	}
	err = e.walk(ctx, keysIn(markKey), 1, true, func(_ int64, body []byte) error {
		mark = string(body)
		return nil
	})
	return mark, err
}

func (e *engine) Count(ctx context.Context, p indexer.Probe) (count int, err error) {
	q := newQuery(p)
	err = e.withinLimit(ctx, func(limit int) error {
		if q.clauses() > limit {
			keys, err := e.keys(ctx, q, limit)
			count = len(keys)
			return err
		}
		reply, err := e.search(ctx, searchRequest{Query: q, ExactTotal: true})
		if count = reply.Hits.Total.Value; err == nil && reply.Hits.Total.Relation != "eq" {
			return fmt.Errorf("OpenSearch at %s gave no exact total", e.client.address)
		}
		return err
	})
	return count, err
}

func (e *engine) Scan(ctx context.Context, p indexer.Probe, visit indexer.Visit) error {
	return e.First(ctx, p, math.MaxInt, visit)
}

func (e *engine) First(ctx context.Context, p indexer.Probe, n int, visit indexer.Visit) error {
	q := newQuery(p)
	// Nodes may differ in their limit, so even a later page can be refused and the scan begun again.
	var last int64
	return e.withinLimit(ctx, func(limit int) error {
		once := func(key int64, body []byte) error {
			if key <= last {
				return nil
			}
			last = key
			return visit(key, body)
		}
		if q.clauses() <= limit || n <= 0 {
			return e.walk(ctx, q, n, true, once)
		}
		keys, err := e.keys(ctx, q, limit)
		if err != nil {
			return err
		}
		for some := range slices.Chunk(keys[:min(n, len(keys))], pageOfBodies) {
			if err := e.walk(ctx, keysIn(some...), len(some), true, once); err != nil {
				return err
			}
		}
		return nil
	})
}
