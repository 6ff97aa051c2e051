package store

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// Anyone may propose, so there are limits: in characters, and on the proposals that wait.
const (
	MaxProposalLength = 5000
	MaxWaiting        = 100_000
)

// ProposalKind says what a patron proposes.
type ProposalKind string

// A patron proposes a correction to a span, or reports that a variant gave a wrong hit.
const (
	ProposedCorrection ProposalKind = "correction"
	WrongHit           ProposalKind = "wrong-hit"
)

// ProposalStatus says what has become of a proposal.
type ProposalStatus string

// A proposal waits again if the action that settled it is undone.
const (
	ProposalWaiting   ProposalStatus = "waiting"
	ProposalAccepted  ProposalStatus = "accepted"
	ProposalDismissed ProposalStatus = "dismissed"
)

// Proposal is a patron's word. It changes nothing until staff accept it.
type Proposal struct {
	Kind     ProposalKind `json:"kind"`
	Document string       `json:"document"`
	// Span is in the OCR text: what is to read as Text, or where the wrong hit stands.
	Span ocr.Span `json:"span"`
	Text string   `json:"text,omitempty"`
	// Term was searched for, and Variant wrongly found.
	Term    string `json:"term,omitempty"`
	Variant string `json:"variant,omitempty"`
	// Name is whatever the patron gave, unchecked.
	Name string `json:"name,omitempty"`
	Note string `json:"note,omitempty"`

	// The archive sets the rest.
	ID     int64          `json:"id"`
	Time   time.Time      `json:"time"`
	Status ProposalStatus `json:"status"`
	// Original is the OCR that stood in the span.
	Original string `json:"original"`
	// Stale says that it has changed in a later import, so a correction cannot be accepted.
	Stale bool `json:"stale,omitempty"`
}

// ProposalQuery selects proposals. A zero field selects all.
type ProposalQuery struct {
	Status        ProposalStatus
	Offset, Limit int
}

// proposalRows has each proposal whose document stands, with its status.
const proposalRows = ` FROM (SELECT p.*, d.id AS document, iif(coalesce(undone_by, 1) = 0, verdict, 'waiting') AS status
	FROM proposals AS p JOIN documents AS d USING (key) LEFT JOIN actions ON actions.id = p.action WHERE deleted = 0)`

func (p *Proposal) validate() error {
	switch {
	case !fits(p.Text, MaxProposalLength) || !fits(p.Original, MaxProposalLength):
		return Errorf(ErrInvalid, "a proposal covers at most %d characters; send it a line at a time", MaxProposalLength)
	case !fits(p.Name, MaxTermLength) || !fits(p.Note, MaxNoteLength):
		return Errorf(ErrInvalid, "a name is text of at most %d characters, and a note of at most %d", MaxTermLength, MaxNoteLength)
	case p.Kind == WrongHit:
		p.Text = ""
		return p.rejection().Validate()
	case p.Kind != ProposedCorrection:
		return Errorf(ErrInvalid, "unknown kind of proposal %.40q; use %s or %s", p.Kind, ProposedCorrection, WrongHit)
	}
	p.Term, p.Variant = "", ""
	return nil
}

func (p *Proposal) rejection() Decision {
	return Decision{Term: p.Term, Variant: p.Variant, Verdict: Rejected, Note: p.Note}
}

// Propose stores a proposal. If the same one is waiting already, it returns that one's id.
func (s *Store) Propose(ctx context.Context, p Proposal) (Proposal, error) {
	p.Time, p.Status, p.Stale = now(), ProposalWaiting, false
	err := s.write(ctx, func(q *session) error {
		key, err := q.key(p.Document)
		if err != nil {
			return err
		}
		r, err := q.record(key)
		if err != nil {
			return err
		}
		if !within(p.Span, r.Text) {
			return Errorf(ErrInvalid, "bytes %d to %d are not a stretch of the text of document %q", p.Span.Start, p.Span.End, p.Document)
		}
		a := newAnchor(r.Text, basisOf(r.Text), p.Span)
		p.Original = a.original
		if err := p.validate(); err != nil {
			return err
		}
		if from, to := touched(r.Corrections, p.Span); p.Kind == ProposedCorrection && readsAlready(r.Text, r.Corrections[from:to], Edit{Span: p.Span, Text: p.Text}) {
			return Errorf(ErrInvalid, "the text reads so already; change it before sending")
		}
		repeated, err := q.row(`SELECT id`+proposalRows+` WHERE key = ? AND status = 'waiting'
			AND (kind, basis, start, original, text, term, variant, note) = (?, ?, ?, ?, ?, ?, ?, ?)`,
			key, p.Kind, a.basis, a.start, a.original, p.Text, p.Term, p.Variant, p.Note).find(&p.ID)
		if repeated || err != nil {
			return err
		}
		var waiting int
		if err := q.row(`SELECT count(*) FROM proposals WHERE action = 0`).scan(&waiting); err != nil {
			return err
		} else if waiting >= MaxWaiting {
			return Errorf(ErrBusy, "%d proposals are waiting for staff already; try again later", waiting)
		}
		return q.row(`INSERT INTO proposals (time, kind, key, basis, start, original, text, lead, trail, term, variant, name, note, seen)
			VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, (SELECT max(id) FROM actions)) RETURNING id`,
			p.Time.Unix(), p.Kind, key, a.basis, a.start, a.original, p.Text, a.lead, a.trail, p.Term, p.Variant, p.Name, p.Note).scan(&p.ID)
	})
	return p, err
}

// Proposals gives proposals, oldest first, and the number that the query selects in all.
func (s *Store) Proposals(ctx context.Context, query ProposalQuery) (proposals []Proposal, total int, err error) {
	if !slices.Contains([]ProposalStatus{"", ProposalWaiting, ProposalAccepted, ProposalDismissed}, query.Status) {
		return nil, 0, Errorf(ErrInvalid, "unknown status %.40q; use waiting, accepted or dismissed", query.Status)
	}
	const selected = ` WHERE ?1 IN ('', status)`
	err = s.read(ctx, func(q *session) (err error) {
		if err := q.row(`SELECT count(*)`+proposalRows+selected, query.Status).scan(&total); err != nil {
			return err
		}
		proposals, err = q.proposals(selected+` ORDER BY id LIMIT ?2 OFFSET ?3`, query.Status, limitOrAll(query.Limit), query.Offset)
		return err
	})
	return proposals, total, err
}

// proposals reads proposals and places each in its document's present text.
func (q *session) proposals(condition string, args ...any) ([]Proposal, error) {
	type anchored struct {
		Proposal
		anchor
		key int64
	}
	rows, err := collect(q, func(p *anchored) []any {
		return []any{&p.ID, moment{&p.Time}, &p.Kind, &p.Status, &p.key, &p.Document, &p.basis, &p.start, &p.original, &p.lead, &p.trail,
			&p.Text, &p.Term, &p.Variant, &p.Name, &p.Note}
	}, `SELECT id, time, kind, status, key, document, basis, start, original, lead, trail, text, term, variant, name, note`+proposalRows+condition, args...)
	if err != nil {
		return nil, err
	}
	proposals := make([]Proposal, len(rows))
	for i, p := range rows {
		var text string
		if err := q.row(`SELECT text FROM texts WHERE key = ?`, p.key).scan(&text); err != nil {
			return nil, err
		}
		span, found := p.place(text, basisOf(text))
		p.Span, p.Original, p.Stale = span, p.original, !found
		proposals[i] = p.Proposal
	}
	return proposals, nil
}

// settle gives a waiting proposal its verdict.
func (q *session) settle(action *Action, id int64, verdict ProposalStatus) (Proposal, error) {
	found, err := q.proposals(` WHERE id = ?`, id)
	if err != nil {
		return Proposal{}, err
	} else if len(found) == 0 {
		return Proposal{}, notFound("proposal", id)
	} else if found[0].Status != ProposalWaiting {
		return Proposal{}, Errorf(ErrConflict, "proposal %d has been %s already", id, found[0].Status)
	}
	return found[0], q.exec(`UPDATE proposals SET verdict = ?, action = ? WHERE id = ?`, verdict, action.ID, id)
}

// AcceptProposal makes the correction, or rejects the variant of the wrong hit.
func (s *Store) AcceptProposal(ctx context.Context, author string, id int64) (Action, error) {
	return s.act(ctx, author, KindCorrect, func(q *session, action *Action) error {
		p, err := q.settle(action, id, ProposalAccepted)
		if err != nil {
			return err
		}
		if p.Kind == WrongHit {
			action.Kind = KindDecide
			err = q.decide(action, []Decision{p.rejection()})
			action.Summary = fmt.Sprintf("rejected %s for %s: proposal %d", p.Variant, p.Term, id)
		} else if err = q.checkStillApplies(p); err == nil {
			err = q.correct(action, Batch{Reason: fmt.Sprint("proposal ", id), Edits: []Edit{{Document: p.Document, Span: p.Span, Text: p.Text}}})
		}
		action.Count = 1
		return err
	})
}

// checkStillApplies refuses a proposal that would overwrite a correction which the patron never saw.
func (q *session) checkStillApplies(p Proposal) error {
	if p.Stale {
		return Errorf(ErrConflict, "the text under proposal %d has changed in a later import; correct it by hand and dismiss the proposal", p.ID)
	}
	var key, seen int64
	if err := q.row(`SELECT key, seen FROM proposals WHERE id = ?`, p.ID).scan(&key, &seen); err != nil {
		return err
	}
	r, err := q.record(key)
	if err != nil {
		return err
	}
	after := layOver(r.Corrections, []Correction{{Span: p.Span, Original: p.Original, Text: p.Text}})
	from, to := touched(r.Corrections, p.Span)
	for _, c := range r.Corrections[from:to] {
		if c.Action > seen && !slices.Contains(after, c) {
			return Errorf(ErrConflict, "%s corrected that place after proposal %d was made; correct it by hand and dismiss the proposal", c.Author, p.ID)
		}
	}
	return nil
}

// DismissProposals sets proposals aside, as one action.
func (s *Store) DismissProposals(ctx context.Context, author string, ids []int64) (Action, error) {
	return s.act(ctx, author, KindDismiss, func(q *session, action *Action) error {
		var names []string
		for _, id := range slices.Compact(slices.Sorted(slices.Values(ids))) {
			if _, err := q.settle(action, id, ProposalDismissed); err != nil {
				return err
			}
			names = append(names, fmt.Sprint("proposal ", id))
		}
		action.Count, action.Summary = len(names), nameSome(names, "proposal")
		return nil
	})
}
