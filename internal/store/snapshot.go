package store

import (
	"context"
	"sync"
)

// Snapshot is one moment of the store, for mining: it reads the same texts in every pass, whatever
// is written meanwhile. Its methods may be called from several goroutines.
type Snapshot struct {
	State
	// Documents is how many there are. Since the model was made, Added of them came in, and Changed
	// ones were replaced, deleted or brought back.
	Documents, Added, Changed int
	HasCleanText              bool
	// Weights are those fitted for this archive, or nil.
	Weights []byte

	mu sync.Mutex
	q  *session
}

// Snapshot lends use the present moment of the store.
func (s *Store) Snapshot(ctx context.Context, use func(*Snapshot) error) error {
	return s.read(ctx, func(q *session) (err error) {
		snapshot := &Snapshot{q: q}
		if snapshot.State, err = q.state(); err != nil {
			return err
		}
		err = q.row(`SELECT count(*) FILTER (WHERE deleted = 0), count(*) FILTER (WHERE deleted = 0 AND born > ?1),
			count(*) FILTER (WHERE born <= ?1 AND ocr_revision > ?1),
			EXISTS (SELECT 1 FROM clean_text), (SELECT data FROM weights) FROM documents`,
			snapshot.Model.Revision).scan(&snapshot.Documents, &snapshot.Added, &snapshot.Changed, &snapshot.HasCleanText, &snapshot.Weights)
		if err != nil {
			return err
		}
		return use(snapshot)
	})
}

// Texts visits the OCR text of every document, in the order of their keys.
func (s *Snapshot) Texts(ctx context.Context, visit func(string) error) error {
	return s.KeyedTexts(ctx, withoutKeys(visit))
}

// KeyedTexts is Texts with each document's key.
func (s *Snapshot) KeyedTexts(ctx context.Context, visit func(key int64, text string) error) error {
	return s.visit(ctx, visit, `SELECT key, text FROM documents JOIN texts USING (key) WHERE key > ? AND deleted = 0 ORDER BY key`)
}

func withoutKeys(visit func(string) error) func(int64, string) error {
	return func(_ int64, text string) error { return visit(text) }
}

// NewTexts visits the OCR texts that the model has not seen.
func (s *Snapshot) NewTexts(ctx context.Context, visit func(string) error) error {
	return s.visit(ctx, withoutKeys(visit), `SELECT d.key, text FROM documents AS d CROSS JOIN texts AS t ON t.key = d.key
		WHERE d.key > ? AND deleted = 0 AND ocr_revision > ? ORDER BY d.key`, s.Model.Revision)
}

// CleanText visits the lines of clean text.
func (s *Snapshot) CleanText(ctx context.Context, visit func(string) error) error {
	return s.visit(ctx, withoutKeys(visit), `SELECT id, text FROM clean_text WHERE id > ? ORDER BY id`)
}

// visit runs a query for numbered texts that takes the last number read before its own arguments.
func (s *Snapshot) visit(ctx context.Context, visit func(int64, string) error, query string, args ...any) error {
	type numbered struct {
		number int64
		text   string
	}
	var last int64
	readLot := func() (lot []numbered, err error) {
		s.mu.Lock()
		defer s.mu.Unlock()
		statement, err := s.q.prepare(query)
		if err != nil {
			return nil, err
		}
		rows, err := statement.Query(append([]any{last}, args...)...)
		if err != nil {
			return nil, err
		}
		defer func() { _ = rows.Close() }()
		for size := 0; size < lotBytes && rows.Next(); {
			var text string
			if err := rows.Scan(&last, &text); err != nil {
				return nil, err
			}
			lot, size = append(lot, numbered{last, text}), size+len(text)+1
		}
		return lot, rows.Err()
	}
	for {
		if err := ctx.Err(); err != nil {
			return err
		}
		lot, err := readLot()
		if err != nil || len(lot) == 0 {
			return err
		}
		for _, n := range lot {
			if err := visit(n.number, n.text); err != nil {
				return err
			}
		}
	}
}
