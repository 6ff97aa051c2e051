package store

import (
	"context"
	"crypto/sha256"
	"errors"
	"iter"
)

// AddCleanText keeps the lines that are not yet there.
func (s *Store) AddCleanText(ctx context.Context, lines []string) error {
	return s.write(ctx, func(q *session) error {
		added := 0
		for _, line := range lines {
			hash := sha256.Sum256([]byte(line))
			n, err := q.count(`INSERT OR IGNORE INTO clean_text (hash, text) VALUES (?, ?)`, hash[:16], line)
			if err != nil {
				return err
			}
			added += n
		}
		return q.noteCleanChange(added)
	})
}

// ForgetCleanText drops all the clean text.
func (s *Store) ForgetCleanText(ctx context.Context) error {
	return s.write(ctx, func(q *session) error {
		n, err := q.count(`DELETE FROM clean_text`)
		if err != nil {
			return err
		}
		return q.noteCleanChange(n)
	})
}

func (q *session) noteCleanChange(lines int) error {
	if lines == 0 {
		return nil
	}
	return q.exec(`UPDATE state SET revision = revision + 1, clean_revision = revision + 1`)
}

// CleanText gives the lines of clean text in the order in which they came.
func (s *Store) CleanText(ctx context.Context) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		stopped := errors.New("stopped")
		err := s.Snapshot(ctx, func(snapshot *Snapshot) error {
			return snapshot.CleanText(ctx, func(line string) error {
				if !yield(line, nil) {
					return stopped
				}
				return nil
			})
		})
		if err != nil && err != stopped {
			yield("", err)
		}
	}
}
