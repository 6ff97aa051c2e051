package store

import (
	"context"
	"slices"
)

// Delete takes documents out of the archive, all or none. They are kept, so that it can be undone.
func (s *Store) Delete(ctx context.Context, author string, ids []string) (Action, error) {
	return s.remove(ctx, author, KindDelete, ids, func(*session, int64) error { return nil })
}

// Purge erases documents, deleted or not, with their images, edits and proposals.
func (s *Store) Purge(ctx context.Context, author string, ids []string) (Action, error) {
	return s.remove(ctx, author, KindPurge, ids, func(q *session, key int64) error {
		for _, statement := range []string{
			`DELETE FROM edits WHERE key = ?`,
			`DELETE FROM proposals WHERE key = ?`,
			`UPDATE documents SET corrections = 0, stale = 0 WHERE key = ?`,
		} {
			if err := q.exec(statement, key); err != nil {
				return err
			}
		}
		return q.dropContent(key)
	})
}

func (s *Store) remove(ctx context.Context, author string, kind Kind, ids []string, erase func(*session, int64) error) (Action, error) {
	ids = slices.Compact(slices.Sorted(slices.Values(ids)))
	return s.act(ctx, author, kind, func(q *session, action *Action) error {
		var removed []string
		for _, id := range ids {
			var (
				key           int64
				deleted, kept bool
			)
			found, err := q.row(`SELECT key, deleted > 0, key IN (SELECT key FROM texts) FROM documents WHERE id = ?`, id).find(&key, &deleted, &kept)
			if err != nil {
				return err
			} else if !found {
				return Errorf(ErrNotFound, "there is no document %q; nothing was deleted", id)
			}
			if !kept || deleted && kind == KindDelete {
				continue
			}
			if err := erase(q, key); err != nil {
				return err
			}
			if err := q.setDeleted(key, action.ID); err != nil {
				return err
			}
			removed = append(removed, id)
		}
		action.Count, action.Summary = len(removed), nameSome(removed, "document")
		return nil
	})
}

func (q *session) setDeleted(key, action int64) error {
	revision, err := q.nextRevision()
	if err != nil {
		return err
	}
	// Importing its file again brings it back.
	if err := q.exec(`UPDATE sources SET fingerprint = '' WHERE id = (SELECT source FROM documents WHERE key = ?)`, key); err != nil {
		return err
	}
	return q.exec(`UPDATE documents SET deleted = ?1, revision = ?2, ocr_revision = ?2 WHERE key = ?3`, action, revision, key)
}

// undelete brings back what an action deleted, unless it has been imported again or purged.
func (q *session) undelete(action int64) error {
	keys, err := collect(q, only[int64], `SELECT key FROM documents WHERE deleted = ? ORDER BY key`, action)
	if err == nil && len(keys) == 0 {
		return Errorf(ErrConflict, "the documents of log entry %d have since been imported again or purged", action)
	}
	for i := 0; err == nil && i < len(keys); i++ {
		err = q.setDeleted(keys[i], 0)
	}
	return err
}
