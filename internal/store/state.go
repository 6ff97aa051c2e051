package store

import (
	"context"
	"time"
)

// State says how far the store has come, and what was derived from it.
type State struct {
	Identity string
	// Revision rises with every change to a document, DecisionRevision with every decision.
	Revision         int64
	DecisionRevision int64
	Engine           string
	EngineURL        string
	// Importing says that an import has stored documents and not yet ended.
	Importing bool
	// GuidanceRevision is when the clean text or the weights last changed. A model from before it
	// cannot be updated.
	GuidanceRevision int64
	Model            ModelState
}

// ModelState names the current model and says what it has seen.
type ModelState struct {
	File     string
	Revision int64
	// Base is the number of documents at the last full mining, or zero if the next must be full
	// too. Drift is the number added, replaced or deleted since.
	Base, Drift int
	Time        time.Time
}

const selectPulse = `SELECT revision, decision_revision, model_file FROM state`

// Pulse is the part of the State that a search must know to be current.
type Pulse struct {
	Revision, DecisionRevision int64
	ModelFile                  string
}

// Pulse is quick enough to ask before every search.
func (s *Store) Pulse() (p Pulse, err error) {
	err = s.selectPulse.QueryRow().Scan(&p.Revision, &p.DecisionRevision, &p.ModelFile)
	return p, s.explain(err)
}

// State reads the state.
func (s *Store) State(ctx context.Context) (State, error) {
	return get(ctx, s, (*session).state)
}

func (q *session) state() (t State, err error) {
	err = q.row(`SELECT identity, revision, decision_revision, engine, engine_url, importing > 0, max(clean_revision, weights_revision),
			model_file, model_revision, model_base, model_drift, model_time FROM state`).scan(
		&t.Identity, &t.Revision, &t.DecisionRevision, &t.Engine, &t.EngineURL, &t.Importing, &t.GuidanceRevision,
		&t.Model.File, &t.Model.Revision, &t.Model.Base, &t.Model.Drift, moment{&t.Model.Time})
	return t, err
}

// SetEngine remembers where the index is.
func (s *Store) SetEngine(ctx context.Context, engine, url string) error {
	return s.write(ctx, func(q *session) error {
		return q.exec(`UPDATE state SET engine = ?, engine_url = ?`, engine, url)
	})
}

// SetModel makes a model file the current one.
func (s *Store) SetModel(ctx context.Context, m ModelState) error {
	return s.write(ctx, func(q *session) error {
		return q.exec(`UPDATE state SET model_file = ?, model_revision = ?, model_base = ?, model_drift = ?, model_time = ?`,
			m.File, m.Revision, m.Base, m.Drift, now().Unix())
	})
}

// SetWeights keeps the weights that were fitted for this archive. Nil forgets them.
func (s *Store) SetWeights(ctx context.Context, weights []byte) error {
	return s.write(ctx, func(q *session) error {
		err := q.exec(`DELETE FROM weights`)
		if err == nil && len(weights) > 0 {
			err = q.exec(`INSERT INTO weights VALUES (1, ?)`, weights)
		}
		if err != nil {
			return err
		}
		return q.exec(`UPDATE state SET revision = revision + 1, weights_revision = revision + 1`)
	})
}

// BecomeCopy readies a restored store to go its own way. With a new identity it never takes the
// original's index for its own, and nobody is logged in.
func (s *Store) BecomeCopy(ctx context.Context) error {
	return s.write(ctx, func(q *session) error {
		if err := q.exec(`DELETE FROM sessions`); err != nil {
			return err
		}
		return q.exec(`UPDATE state SET identity = lower(hex(randomblob(8))), model_file = '', model_base = 0, importing = 0`)
	})
}

func (q *session) nextRevision() (revision int64, err error) {
	err = q.row(`UPDATE state SET revision = revision + 1 RETURNING revision`).scan(&revision)
	return revision, err
}
