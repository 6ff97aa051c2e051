package store

import (
	"context"
	"iter"
)

// A scan reads a few documents at a time, each lot in a transaction of its own, so that a slow
// caller holds neither a connection nor the write-ahead log.
const (
	lotDocuments = 256
	lotBytes     = 512 << 10
)

// Change is a document as it stands after its last change.
type Change struct {
	Key, Revision int64
	// Record is nil if the document was deleted.
	Record *Record
}

// Changes gives the documents changed after a revision and up to another, oldest change first.
func (s *Store) Changes(ctx context.Context, after, upTo int64) iter.Seq2[Change, error] {
	return s.scan(ctx, after, `SELECT revision, key, revision, deleted > 0, bytes FROM documents
		WHERE revision > ?2 AND revision <= ?3 ORDER BY revision LIMIT ?1`, upTo)
}

// Records gives every document, in the order in which they were first stored.
func (s *Store) Records(ctx context.Context) iter.Seq2[Change, error] {
	return s.scan(ctx, 0, `SELECT key, key, revision, 0, bytes FROM documents
		WHERE key > ?2 AND deleted = 0 ORDER BY key LIMIT ?1`)
}

// scan runs a query that takes a limit and a cursor before its own arguments.
func (s *Store) scan(ctx context.Context, cursor int64, query string, args ...any) iter.Seq2[Change, error] {
	type head struct {
		Change
		cursor  int64
		deleted bool
		bytes   int
	}
	readLot := func(q *session, cursor int64) ([]head, error) {
		heads, err := collect(q, func(h *head) []any { return []any{&h.cursor, &h.Key, &h.Revision, &h.deleted, &h.bytes} },
			query, append([]any{lotDocuments, cursor}, args...)...)
		size := 0
		for i := range heads {
			if size > lotBytes {
				return heads[:i], nil
			}
			if h := &heads[i]; !h.deleted {
				if h.Record, err = q.record(h.Key); err != nil {
					return nil, err
				}
				size += h.bytes
			}
		}
		return heads, err
	}
	return func(yield func(Change, error) bool) {
		for cursor := cursor; ; {
			lot, err := get(ctx, s, func(q *session) ([]head, error) { return readLot(q, cursor) })
			if err != nil {
				yield(Change{}, err)
				return
			}
			if len(lot) == 0 {
				return
			}
			for _, h := range lot {
				if !yield(h.Change, nil) {
					return
				}
				cursor = h.cursor
			}
		}
	}
}
