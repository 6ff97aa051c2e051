package opensearch

// A cluster refuses a query of too many clauses. Such a probe is asked in pieces, for keys alone;
// the keys are united or intersected here, and the bodies fetched after.

import (
	"context"
	"errors"
	"math"
	"slices"
)

// withinLimit runs ask with the cluster's clause limit, which is only learnt by being refused.
func (e *engine) withinLimit(ctx context.Context, ask func(limit int) error) error {
	if err := e.ready(ctx); err != nil {
		return err
	}
	for {
		limit := e.clauseLimit.Load()
		err := ask(int(limit))
		if f, _ := errors.AsType[*fault](err); !f.tooManyClauses() || limit <= leastClauseLimit {
			return err
		}
		e.clauseLimit.CompareAndSwap(limit, limit/2)
	}
}

// keys gives the keys that a query of any size selects, rising.
func (e *engine) keys(ctx context.Context, q query, limit int) (keys []int64, err error) {
	if q.clauses() <= limit {
		err = e.walk(ctx, q, math.MaxInt, false, func(key int64, _ []byte) error {
			keys = append(keys, key)
			return nil
		})
		return keys, err
	}
	// One clause is kept for the keys that narrow.
	for i, piece := range q.pieces(limit - 1) {
		if i == 0 || len(q.Bool.Should) > 0 {
			var more []int64
			more, err = e.keys(ctx, piece, limit)
			keys = append(keys, more...)
			slices.Sort(keys)
			keys = slices.Compact(keys)
		} else {
			keys, err = e.narrow(ctx, keys, piece, limit)
		}
		if err != nil {
			return nil, err
		}
	}
	return keys, nil
}

// narrow keeps the keys that a query selects. It sends them along, if it can, since the query may
// be a common token that most of the archive holds.
func (e *engine) narrow(ctx context.Context, keys []int64, q query, limit int) ([]int64, error) {
	if len(keys) > 0 && q.clauses() >= limit {
		selected, err := e.keys(ctx, q, limit)
		return slices.DeleteFunc(keys, func(key int64) bool {
			_, found := slices.BinarySearch(selected, key)
			return !found
		}), err
	}
	var kept []int64
	for some := range slices.Chunk(keys, termsLimit) {
		selected, err := e.keys(ctx, allOf(keysIn(some...), q), limit)
		if err != nil {
			return nil, err
		}
		kept = append(kept, selected...)
	}
	return kept, nil
}
