package store

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"
)

// Kind says what an Action did.
type Kind string

// The kinds of action.
const (
	KindImport  Kind = "import"
	KindDelete  Kind = "delete"
	KindPurge   Kind = "purge"
	KindCorrect Kind = "correct"
	KindDecide  Kind = "decide"
	KindDismiss Kind = "dismiss"
	KindAccount Kind = "account"
	KindUndo    Kind = "undo"
	KindRedo    Kind = "redo"
)

// Action is an entry of the log: who did what, and when.
type Action struct {
	// ID is zero when a request changed nothing.
	ID      int64     `json:"id"`
	Time    time.Time `json:"time"`
	Author  string    `json:"author"`
	Kind    Kind      `json:"kind"`
	Summary string    `json:"summary"`
	// Count is the number of documents, edits, decisions or proposals.
	Count int `json:"count"`
	// Target is the action that an undo turned off, or a redo on again.
	Target int64 `json:"target,omitempty"`
	// UndoneBy is the action that undid this one, or zero.
	UndoneBy int64 `json:"undone_by,omitempty"`
}

// Undoable reports whether the action is in force and of a kind that can be undone.
func (a Action) Undoable() bool {
	switch a.Kind {
	case KindCorrect, KindDecide, KindDismiss, KindDelete, KindUndo, KindRedo:
		return a.ID != 0 && a.UndoneBy == 0
	}
	return false
}

// LogQuery selects entries of the log. A zero field selects all.
type LogQuery struct {
	Author string
	Kind   Kind
	// Document selects the corrections and the deletion of one document.
	Document      string
	Offset, Limit int
}

const actionColumns = `id, time, author, kind, summary, count, target, undone_by`

func (a *Action) fields() []any {
	return []any{&a.ID, moment{&a.Time}, &a.Author, &a.Kind, &a.Summary, &a.Count, &a.Target, &a.UndoneBy}
}

// Log gives entries of the log, newest first, and the number that the query selects in all.
func (s *Store) Log(ctx context.Context, query LogQuery) (actions []Action, total int, err error) {
	const selected = ` FROM actions WHERE (?1 = '' OR author = ?1) AND (?2 = '' OR kind = ?2) AND (?3 = '' OR id IN (
		SELECT action FROM edits JOIN documents AS d USING (key) WHERE d.id = ?3 UNION SELECT deleted FROM documents WHERE id = ?3))`
	err = s.read(ctx, func(q *session) (err error) {
		if err := q.row(`SELECT count(*)`+selected, query.Author, query.Kind, query.Document).scan(&total); err != nil {
			return err
		}
		actions, err = collect(q, (*Action).fields, `SELECT `+actionColumns+selected+` ORDER BY id DESC LIMIT ?4 OFFSET ?5`,
			query.Author, query.Kind, query.Document, limitOrAll(query.Limit), query.Offset)
		return err
	})
	return actions, total, err
}

func limitOrAll(limit int) int {
	if limit <= 0 {
		return -1
	}
	return limit
}

func (q *session) action(id int64) (a Action, err error) {
	found, err := q.row(`SELECT `+actionColumns+` FROM actions WHERE id = ?`, id).find(a.fields()...)
	if err == nil && !found {
		err = notFound("log entry", id)
	}
	return a, err
}

func (q *session) begin(author string, kind Kind) (Action, error) {
	a := Action{Time: now(), Author: strings.TrimSpace(author), Kind: kind}
	if a.Author == "" {
		return a, Errorf(ErrInvalid, "a change needs an author for the log")
	}
	err := q.row(`INSERT INTO actions (time, author, kind, summary, count) VALUES (?, ?, ?, '', 0) RETURNING id`,
		a.Time.Unix(), a.Author, a.Kind).scan(&a.ID)
	return a, err
}

var errNothingChanged = errors.New("nothing changed")

// act makes a change and its entry in the log in one transaction. The change fills in the entry;
// if it counts nothing, no trace is left, so running a command again does no harm.
func (s *Store) act(ctx context.Context, author string, kind Kind, change func(*session, *Action) error) (Action, error) {
	var action Action
	err := s.write(ctx, func(q *session) (err error) {
		if action, err = q.begin(author, kind); err != nil {
			return err
		}
		if err := change(q, &action); err != nil {
			return err
		}
		if action.Count == 0 {
			return errNothingChanged
		}
		action.Summary = firstRunes(action.Summary, 500)
		return q.exec(`UPDATE actions SET kind = ?, summary = ?, count = ?, target = ? WHERE id = ?`,
			action.Kind, action.Summary, action.Count, action.Target, action.ID)
	})
	if errors.Is(err, errNothingChanged) {
		return Action{Time: action.Time, Author: action.Author, Kind: kind, Summary: err.Error()}, nil
	} else if err != nil {
		return Action{}, err
	}
	return action, nil
}

func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// nameSome names a few things, and counts many.
func nameSome(names []string, noun string) string {
	if len(names) > 3 {
		return plural(len(names), noun)
	}
	return strings.Join(names, ", ")
}
