package store

import "context"

// StaleDocuments lists the documents that have stale corrections.
func (s *Store) StaleDocuments(ctx context.Context) ([]string, error) {
	return get(ctx, s, func(q *session) ([]string, error) {
		return collect(q, only[string], `SELECT id FROM documents WHERE stale > 0 AND deleted = 0 ORDER BY key`)
	})
}

// DismissStale clears the flags of these documents' stale corrections.
func (s *Store) DismissStale(ctx context.Context, author string, ids []string) (Action, error) {
	return s.act(ctx, author, KindCorrect, func(q *session, action *Action) error {
		var cleared []string
		for _, id := range ids {
			key, err := q.key(id)
			if err != nil {
				return err
			}
			n, err := q.count(`INSERT INTO edits (key, action, basis, start, original, text, lead, trail, reason, confidence)
				SELECT key, ?, 0, ?, '', '', '', '', '', 0 FROM documents WHERE key = ? AND stale > 0`, action.ID, seenToStale, key)
			if n > 0 {
				cleared, err = append(cleared, id), q.revise(key)
			}
			if err != nil {
				return err
			}
		}
		action.Count, action.Summary = len(cleared), "dismissed the stale corrections of "+nameSome(cleared, "document")
		return nil
	})
}
