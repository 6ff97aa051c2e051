package ocrsearch

import (
	"context"
	"errors"
	"fmt"
	"hash/maphash"
	"math"

	"github.com/ocrsearch/ocrsearch/indexer"
	"github.com/ocrsearch/ocrsearch/internal/model"
	"github.com/ocrsearch/ocrsearch/internal/probe"
	"github.com/ocrsearch/ocrsearch/internal/store"
)

// A check compares every entry of the index with its document. Looking an entry up by its tokens
// costs a search, so that is done for about tokenChecks of them, with tokensChecked tokens each.
const (
	tokenChecks   = 200
	tokensChecked = 32
)

// CheckReport lists the faults of each part of an archive.
type CheckReport struct {
	// Documents is how many were compared with the index.
	Documents int `json:"documents"`
	// Store faults need a backup. Reindex mends those of the Index, and Mine those of the Model.
	Store []string `json:"store,omitempty"`
	Index []string `json:"index,omitempty"`
	Model []string `json:"model,omitempty"`
	// Notes are no faults: work that is unfinished, or that waits for staff.
	Notes []string `json:"notes,omitempty"`
}

// Sound reports whether the check found no fault.
func (r CheckReport) Sound() bool { return len(r.Store)+len(r.Index)+len(r.Model) == 0 }

// Check reads the whole store, and verifies the index and the model against it. It mends nothing,
// and others may work meanwhile. Open the archive Lazy to see it as it was found.
func (a *Archive) Check(ctx context.Context) (report CheckReport, err error) {
	if report.Store, err = a.store.Verify(ctx); err != nil || len(report.Store) > 0 {
		return report, err
	}
	state, err := a.store.State(ctx)
	if err != nil {
		return report, err
	}
	counts, err := a.store.Counts(ctx)
	if err != nil {
		return report, err
	}
	if state.Importing {
		report.Notes = append(report.Notes, "an import is under way, or was interrupted: run it again to finish it")
	}
	if counts.StaleCorrections > 0 {
		report.Notes = append(report.Notes, fmt.Sprintf("stale corrections, whose OCR changed in a later import: %d; see 'ocrsearch stale list'", counts.StaleCorrections))
	}
	if err := a.checkIndex(ctx, &report, state, counts.Documents); errors.Is(err, indexer.ErrDamaged) {
		report.Index = append(report.Index, err.Error())
	} else if err != nil {
		return report, explainEngine(err)
	}
	return report, a.checkModel(ctx, &report)
}

func (a *Archive) checkIndex(ctx context.Context, report *CheckReport, state store.State, documents int) error {
	engine, err := a.connect(ctx)
	if err != nil {
		return err
	}
	at, err := a.indexed(ctx, engine)
	if err != nil {
		return err
	}
	if at == 0 && documents > 0 && !state.Importing {
		report.Index = append(report.Index, "the index is missing")
	} else if at < state.Revision {
		report.Notes = append(report.Notes, "the index is behind the store, and catches up when it is next used")
	}
	if err := engine.Verify(ctx); err != nil {
		return err
	}
	c := comparison{engine: engine, seed: maphash.MakeSeed(), bodies: map[int64]uint64{}, every: max(1, documents/tokenChecks), wrong: map[int64]bool{}}
	err = engine.Scan(ctx, probe.Everything(), func(key int64, body []byte) error {
		c.bodies[key] = maphash.Bytes(c.seed, body)
		return nil
	})
	for after := int64(0); err == nil && after < at; {
		var batch indexer.Batch
		if batch, after, err = a.nextBatch(ctx, after, at); err == nil {
			err = c.compare(ctx, batch.Put)
		}
	}
	if err != nil {
		return err
	}
	// A document that changed after the mark may be in the index in any state.
	for change, err := range a.store.Changes(ctx, at, math.MaxInt64) {
		if err != nil {
			return err
		}
		delete(c.bodies, change.Key)
		delete(c.wrong, change.Key)
	}
	report.Documents = c.compared
	if len(c.wrong) > 0 {
		report.Index = append(report.Index, fmt.Sprintf("documents that the index lacks, or holds wrongly: %d", len(c.wrong)))
	}
	if len(c.bodies) > 0 {
		report.Index = append(report.Index, fmt.Sprintf("entries of the index that are no document of the store: %d", len(c.bodies)))
	}
	return nil
}

// comparison ticks the entries that the store calls for off those that the index has.
type comparison struct {
	engine indexer.Engine
	seed   maphash.Seed
	// bodies has a hash for each entry of the index not yet ticked off.
	bodies          map[int64]uint64
	wrong           map[int64]bool
	compared, every int
}

func (c *comparison) compare(ctx context.Context, entries []indexer.Entry) (err error) {
	for _, entry := range entries {
		hash, right := c.bodies[entry.Key]
		right = right && hash == maphash.Bytes(c.seed, entry.Body)
		delete(c.bodies, entry.Key)
		if c.compared++; right && c.compared%c.every == 0 {
			if right, err = c.foundByTokens(ctx, entry); err != nil {
				return err
			}
		}
		if !right {
			c.wrong[entry.Key] = true
		}
	}
	return nil
}

func (c *comparison) foundByTokens(ctx context.Context, entry indexer.Entry) (found bool, err error) {
	var tokens []indexer.Probe
	for i := 0; i < len(entry.Tokens); i += len(entry.Tokens)/tokensChecked + 1 {
		tokens = append(tokens, probe.Token(entry.Tokens[i]))
	}
	if len(tokens) == 0 {
		return true, nil
	}
	err = c.engine.Scan(ctx, probe.All(tokens...), func(key int64, _ []byte) error {
		found = found || key == entry.Key
		return nil
	})
	return found, err
}

func (a *Archive) checkModel(ctx context.Context, report *CheckReport) error {
	return a.store.Snapshot(ctx, func(s *store.Snapshot) error {
		if s.Model.File == "" {
			if s.Documents > 0 && !s.Importing {
				report.Model = append(report.Model, errNeverMined.Error())
			}
			return nil
		}
		m, err := model.Load(a.folder.path(s.Model.File))
		if now, pulseErr := a.store.Pulse(); pulseErr != nil || now.ModelFile != s.Model.File {
			return pulseErr // a new model has just taken its place
		}
		switch changes := s.Added + s.Changed; {
		case err != nil:
			report.Model = append(report.Model, err.Error())
		case m.Mark != a.modelMark(s.Model.Revision):
			report.Model = append(report.Model, s.Model.File+" was mined from another archive, or on another day")
		case changes > 0 && !s.Importing:
			report.Notes = append(report.Notes, fmt.Sprintf("documents changed since the model was mined: %d; the next import or 'ocrsearch mine' takes them in", changes))
		}
		return nil
	})
}
