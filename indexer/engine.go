// Package indexer keeps an archive's inverted index. An Engine only finds the entries that hold
// some tokens; folding, matching and ranking happen above it, so every engine gives the same hits.
package indexer

import (
	"context"
	"errors"

	"github.com/ocrsearch/ocrsearch/internal/probe"
)

var (
	// ErrInUse means that another process has the index open in a way that shuts this one out.
	ErrInUse = errors.New("the index is in use by another process")
	// ErrDamaged means that the index cannot be read as it is. Rebuild mends it.
	ErrDamaged = errors.New("the index is damaged")
	// ErrReadOnly is the answer to a change of an index that was opened for reading.
	ErrReadOnly = errors.New("the index is open for reading only")
	// ErrUnavailable means that the server that holds the index gave no whole answer. The index
	// is unharmed, and the same call may succeed later.
	ErrUnavailable = errors.New("the search server is unavailable")
	// ErrClosed is the answer to any call after Close.
	ErrClosed = errors.New("the index is closed")
)

// Probe is a tree of tokens joined by "all of" and "any of".
type Probe = probe.Probe

// Token selects the entries that hold the token.
func Token(token string) Probe { return probe.Token(token) }

// All selects the entries that every part selects: with no parts, all of them.
func All(parts ...Probe) Probe { return probe.All(parts...) }

// Any selects the entries that some part selects.
func Any(parts ...Probe) Probe { return probe.Any(parts...) }

// Entry is one document as an engine holds it.
type Entry struct {
	// Key is the document's number in the store, above zero.
	Key int64
	// Tokens are distinct, valid UTF-8, at most 255 bytes each, and hold no white space.
	Tokens []string
	// Body is handed back, unread, by a scan.
	Body []byte
}

// Batch is a set of changes. No key stands in it twice.
type Batch struct {
	// Put adds entries, or replaces those with the same key.
	Put    []Entry
	Delete []int64
	// Mark names the state of the store that the index shows once the batch is in.
	Mark string
}

// Visit is given each entry that a scan finds. The body is only valid during the call.
// An error ends the scan and is returned by it.
type Visit func(key int64, body []byte) error

// Writer takes changes.
type Writer interface {
	// Apply returns when the changes are durable and a scan sees them. The mark is never stored
	// ahead of its changes, and applying a batch again does no harm.
	Apply(ctx context.Context, batch Batch) error
}

// Engine is an inverted index. Its methods may be called from several goroutines.
type Engine interface {
	Writer
	// Mark is that of the last batch applied, or empty for a new index.
	Mark(ctx context.Context) (string, error)
	// Count is the number of entries that the probe selects.
	Count(ctx context.Context, p Probe) (int, error)
	// Scan visits every entry that the probe selects, once, one at a time, in no set order.
	Scan(ctx context.Context, p Probe, visit Visit) error
	// First visits the n entries with the lowest keys that the probe selects, in that order.
	First(ctx context.Context, p Probe, n int, visit Visit) error
	// Compact readies the index for searching after many changes.
	Compact(ctx context.Context) error
	// Verify looks the index over for damage that a scan might not notice.
	Verify(ctx context.Context) error
	// Rebuild has fill write a new index, then puts it in place of the old one in one step. Scans
	// go on meanwhile, and a failure leaves the old index as it was. Batches applied to the engine
	// meanwhile go to the old index and leave with it, as the mark then shows.
	Rebuild(ctx context.Context, fill func(Writer) error) error
	Close() error
}
