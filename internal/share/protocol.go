package share

import (
	"context"
	"errors"
	"fmt"

	"github.com/ocrsearch/ocrsearch/indexer"
)

// A connection carries one call, in gob. The caller sends a request, and the holder sends replies
// until one is Done: entries for a scan, and empty ones as a sign of life. A rebuild goes on with
// one request for each batch, and a last one to finish. Hanging up cancels the call.

// protocol changes whenever the messages or their meaning do.
const protocol = 1

type op int

const (
	opMark op = iota + 1
	opCount
	opScan
	opFirst
	opApply
	opCompact
	opVerify
	opRebuild
	opFinish
)

type request struct {
	Protocol int
	Op       op
	Probe    indexer.Probe
	N        int
	Batch    indexer.Batch
}

type reply struct {
	Entries []indexer.Entry
	Done    bool
	Mark    string
	Count   int
	// Error is the message of a failure, and Kind is one more than its place in errorKinds, or zero.
	Error string
	Kind  int
}

var errorKinds = []error{indexer.ErrDamaged, indexer.ErrReadOnly, indexer.ErrUnavailable}

func (r *request) run(ctx context.Context, engine indexer.Engine, visit indexer.Visit) (result reply, err error) {
	switch r.Op {
	case opMark:
		result.Mark, err = engine.Mark(ctx)
	case opCount:
		result.Count, err = engine.Count(ctx, r.Probe)
	case opScan:
		err = engine.Scan(ctx, r.Probe, visit)
	case opFirst:
		err = engine.First(ctx, r.Probe, r.N, visit)
	case opApply:
		err = engine.Apply(ctx, r.Batch)
	case opCompact:
		err = engine.Compact(ctx)
	case opVerify:
		err = engine.Verify(ctx)
	default:
		err = fmt.Errorf("unknown request %d to the index", r.Op)
	}
	return result, err
}

func (r *reply) setError(err error) {
	if err == nil {
		return
	}
	r.Error = err.Error()
	for i, kind := range errorKinds {
		if errors.Is(err, kind) {
			r.Kind = i + 1
		}
	}
}

func (r *reply) err() error {
	if r.Error == "" {
		return nil
	}
	e := holderError{message: r.Error}
	if r.Kind > 0 && r.Kind <= len(errorKinds) {
		e.kind = errorKinds[r.Kind-1]
	}
	return e
}

// holderError is a failure in the holder's process.
type holderError struct {
	message string
	kind    error
}

func (e holderError) Error() string { return e.message }
func (e holderError) Unwrap() error { return e.kind }
