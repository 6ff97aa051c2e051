package store

import (
	"context"
	"fmt"
)

// Undo turns an action off. Undoing an undo turns its target on again.
func (s *Store) Undo(ctx context.Context, author string, id int64) (Action, error) {
	return s.act(ctx, author, KindUndo, func(q *session, action *Action) error {
		named, err := q.action(id)
		if err != nil {
			return err
		}
		if named.UndoneBy != 0 {
			return Errorf(ErrConflict, "log entry %d has been undone already, by entry %d", id, named.UndoneBy)
		}
		if !named.Undoable() {
			return Errorf(ErrInvalid, "log entry %d (%s) cannot be undone: only corrections, decisions, dismissals and deletions can", id, named.Kind)
		}
		target, undoneBy := named, action.ID
		if named.Target != 0 {
			if target, err = q.action(named.Target); err != nil {
				return err
			}
		}
		if named.Kind == KindUndo {
			action.Kind, undoneBy = KindRedo, 0
		}
		// Only the last of a chain of undos and redos is in force.
		if err := q.exec(`UPDATE actions SET undone_by = ? WHERE target = ? AND undone_by = 0`, action.ID, target.ID); err != nil {
			return err
		}
		if err := q.exec(`UPDATE actions SET undone_by = ? WHERE id = ?`, undoneBy, target.ID); err != nil {
			return err
		}
		action.Target, action.Count = target.ID, target.Count
		action.Summary = fmt.Sprintf("entry %d (%s): %s", target.ID, target.Kind, target.Summary)
		return q.takeEffect(target, undoneBy == 0)
	})
}

// takeEffect brings what depends on an action up to date after it was turned on or off.
func (q *session) takeEffect(action Action, on bool) error {
	switch action.Kind {
	case KindDecide:
		return q.exec(`UPDATE state SET decision_revision = decision_revision + 1`)
	case KindCorrect:
		keys, err := collect(q, only[int64], `SELECT DISTINCT key FROM edits WHERE action = ? ORDER BY key`, action.ID)
		for i := 0; err == nil && i < len(keys); i++ {
			err = q.revise(keys[i])
		}
		return err
	case KindDelete:
		if on {
			return Errorf(ErrInvalid, "a deletion is not redone: delete the documents again")
		}
		return q.undelete(action.ID)
	}
	return nil
}
