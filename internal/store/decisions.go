package store

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/text"
)

// Limits on a decision, in characters.
const (
	MaxTermLength = 200
	MaxNoteLength = 2000
)

// Verdict is what staff say of a variant.
type Verdict string

// Undecided takes an earlier decision back, and leaves the variant to mining.
const (
	Accepted  Verdict = "accepted"
	Rejected  Verdict = "rejected"
	Undecided Verdict = "undecided"
)

// Decision says whether a variant is a misreading of a term. It outranks mining. Both are kept as
// typed and compared folded, so one decision covers both scripts.
type Decision struct {
	Term    string  `json:"term"`
	Variant string  `json:"variant"`
	Verdict Verdict `json:"verdict"`
	Note    string  `json:"note,omitempty"`
	// Author and Time, if zero, are those of the action that stores it.
	Author string    `json:"author,omitempty"`
	Time   time.Time `json:"time,omitzero"`
	// Action is the entry of the log that made it. The archive sets it.
	Action int64 `json:"action,omitempty"`
}

// Folded gives the term and the variant as search sees them.
func (d Decision) Folded() (term, variant string) {
	return text.WithoutJoints(text.Fold(d.Term)), text.WithoutJoints(text.Fold(d.Variant))
}

// Validate says why the decision cannot be stored, if so.
func (d Decision) Validate() error {
	for _, field := range []string{d.Term, d.Variant} {
		if !fits(field, MaxTermLength) || strings.ContainsFunc(strings.TrimSpace(field), unicode.IsControl) {
			return Errorf(ErrInvalid, "a term or variant is one line of at most %d characters, and %.40q is not", MaxTermLength, field)
		}
	}
	term, variant := d.Folded()
	switch {
	case term == "" || variant == "":
		return Errorf(ErrInvalid, "a decision needs a term and a variant with letters or characters in them; got %q and %q", d.Term, d.Variant)
	case term == variant:
		return Errorf(ErrInvalid, "%q and %q are the same to search already, which ignores script, width and case", d.Term, d.Variant)
	case d.Verdict != Accepted && d.Verdict != Rejected && d.Verdict != Undecided:
		return Errorf(ErrInvalid, "unknown verdict %.40q; use accepted, rejected or undecided", d.Verdict)
	case !fits(d.Note, MaxNoteLength) || !fits(d.Author, MaxTermLength):
		return Errorf(ErrInvalid, "a note is text of at most %d characters, and an author of at most %d", MaxNoteLength, MaxTermLength)
	}
	return nil
}

func fits(s string, characters int) bool {
	return utf8.ValidString(s) && utf8.RuneCountInString(s) <= characters
}

// Decide stores decisions as one action. Those in force already are not counted.
func (s *Store) Decide(ctx context.Context, author string, decisions []Decision) (Action, error) {
	return s.act(ctx, author, KindDecide, func(q *session, action *Action) error {
		return q.decide(action, decisions)
	})
}

func (q *session) decide(action *Action, decisions []Decision) error {
	last := map[[2]string]int{}
	for i, d := range decisions {
		if err := d.Validate(); err != nil {
			return err
		}
		term, variant := d.Folded()
		last[[2]string{term, variant}] = i
	}
	var made []string
	for i, d := range decisions {
		term, variant := d.Folded()
		if last[[2]string{term, variant}] != i {
			continue
		}
		current := Decision{Verdict: Undecided}
		_, err := q.row(`SELECT verdict, note FROM decisions JOIN actions ON actions.id = action
			WHERE folded_term = ? AND folded_variant = ? AND undone_by = 0 ORDER BY decisions.id DESC LIMIT 1`,
			term, variant).find(&current.Verdict, &current.Note)
		if err != nil {
			return err
		}
		if d.Verdict == current.Verdict && (d.Note == "" || d.Note == current.Note) {
			continue
		}
		if d.Time.IsZero() {
			d.Time = action.Time
		}
		d.Term, d.Variant = strings.TrimSpace(d.Term), strings.TrimSpace(d.Variant)
		err = q.exec(`INSERT INTO decisions (action, folded_term, folded_variant, term, variant, verdict, note, author, time)
			VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)`,
			action.ID, term, variant, d.Term, d.Variant, d.Verdict, d.Note, cmp.Or(d.Author, action.Author), d.Time.Unix())
		if err != nil {
			return err
		}
		made = append(made, fmt.Sprintf("%s %s for %s", d.Verdict, d.Variant, d.Term))
	}
	action.Count, action.Summary = len(made), nameSome(made, "decision")
	return q.exec(`UPDATE state SET decision_revision = decision_revision + 1`)
}

// decisionsInForce selects the last decision on each pair that has not been undone.
const decisionsInForce = ` FROM decisions WHERE verdict != 'undecided' AND id IN (
	SELECT max(d.id) FROM decisions AS d JOIN actions ON actions.id = action WHERE undone_by = 0 GROUP BY folded_term, folded_variant)`

// Decisions gives the decisions in force, by term and variant.
func (s *Store) Decisions(ctx context.Context) ([]Decision, error) {
	return get(ctx, s, func(q *session) ([]Decision, error) {
		return collect(q, func(d *Decision) []any {
			return []any{&d.Term, &d.Variant, &d.Verdict, &d.Note, &d.Author, moment{&d.Time}, &d.Action}
		}, `SELECT term, variant, verdict, note, author, time, action`+decisionsInForce+` ORDER BY folded_term, folded_variant`)
	})
}
