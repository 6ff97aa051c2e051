package store

import (
	"bytes"
	"context"
	"errors"
	"fmt"
)

// maxFaults is where a check stops listing: by then the answer is a backup.
const maxFaults = 50

// Verify reads the whole store and describes each fault that it finds: in SQLite's own structure,
// in a document or image that no longer matches its hash, or in a corrected text.
func (s *Store) Verify(ctx context.Context) ([]string, error) {
	var faults []string
	err := s.read(ctx, func(q *session) (err error) {
		faults, err = collect(q, only[string], `SELECT integrity_check FROM pragma_integrity_check WHERE integrity_check != 'ok'
			UNION ALL SELECT DISTINCT 'a row of ' || "table" || ' points to none in ' || parent FROM pragma_foreign_key_check
			UNION ALL SELECT 'a document is ahead of the archive''s revision' FROM state WHERE revision < (SELECT max(revision) FROM documents)`)
		return err
	})
	for last, more := int64(0), err == nil; more && len(faults) < maxFaults; {
		err = s.read(ctx, func(q *session) error {
			keys, err := collect(q, only[int64], `SELECT key FROM documents WHERE key > ? AND deleted = 0 ORDER BY key LIMIT ?`, last, lotDocuments)
			if more = len(keys) > 0; err != nil {
				return err
			}
			for _, last = range keys {
				fault, err := q.verifyDocument(last)
				if err != nil {
					return err
				} else if fault != "" {
					faults = append(faults, fault)
				}
			}
			return nil
		})
		more = more && err == nil
	}
	if errors.Is(err, ErrDamaged) {
		return append(faults, err.Error()), nil
	}
	return faults, err
}

func (q *session) verifyDocument(key int64) (fault string, err error) {
	var (
		id, corrected string
		hash          []byte
	)
	err = q.row(`SELECT id, hash, coalesce(corrected, text, '') FROM documents LEFT JOIN texts USING (key) WHERE key = ?`, key).scan(&id, &hash, &corrected)
	if err != nil {
		return "", err
	}
	r, err := q.record(key)
	if errors.Is(err, ErrNotFound) || errors.Is(err, ErrDamaged) {
		return fmt.Sprintf("document %q cannot be read", id), nil
	} else if err != nil {
		return "", err
	}
	layout, err := encodeLayout(&r.Document)
	if err != nil {
		return "", err
	}
	for i, page := range r.Pages {
		if page.Image != nil {
			if _, err := q.row(`SELECT data FROM images WHERE key = ? AND page = ?`, key, i).find(&page.Image.Data); err != nil {
				return "", err
			}
		}
	}
	switch {
	case !bytes.Equal(hash, hashDocument(&r.Document, encodeMeta(r.Meta), layout)):
		return fmt.Sprintf("document %q is not as it was imported", id), nil
	case corrected != r.Corrected:
		return fmt.Sprintf("the corrected text of document %q does not follow from its corrections", id), nil
	}
	return "", nil
}
