package ocrsearch

import (
	"context"
	"errors"

	"github.com/ocrsearch/ocrsearch/indexer"
	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/model"
	"github.com/ocrsearch/ocrsearch/internal/store"
)

// view is what one search works with. It never changes; the archive makes a new one instead.
type view struct {
	engine    indexer.Engine
	model     *model.Model
	decisions decisionTable
	// indexed is the revision that the index shows. It changes whenever the index's content does.
	indexed int64

	pulse store.Pulse
	// loadedFrom is the file that the model came from. It lags behind the pulse if a file is lost.
	loadedFrom string
}

// decisionTable holds the decisions in force, by folded term.
type decisionTable map[string][]match.Decision

// of is what match.Options.Decisions takes.
func (t decisionTable) of(term string) []match.Decision { return t[term] }

// view gives the archive as it is now, whichever process changed it last. Unless something has
// changed, that costs one look at one row of the store.
func (a *Archive) view(ctx context.Context) (*view, error) {
	pulse, err := a.store.Pulse()
	if err != nil {
		return nil, err
	}
	if v := a.current.Load(); v != nil && v.pulse == pulse && v.indexed >= pulse.Revision {
		return v, nil
	}
	select {
	case a.refreshing <- struct{}{}:
		defer func() { <-a.refreshing }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	v, err := a.nextView(ctx, a.current.Load())
	if err != nil {
		return nil, explainEngine(err)
	}
	a.current.Store(v)
	return v, nil
}

// nextView reloads what has changed since the old view. The first view mends the index and the
// model before it answers; a later one goes on with what it has, and mends in the background.
func (a *Archive) nextView(ctx context.Context, old *view) (*view, error) {
	engine, err := a.connect(ctx)
	if err != nil {
		return nil, err
	}
	v := view{engine: searchEngine{engine, a}}
	if old != nil {
		v = *old
	} else if err := a.mendIndex(ctx); err != nil {
		return nil, err
	}
	if v.pulse, err = a.store.Pulse(); err != nil {
		return nil, err
	}
	if old == nil || old.pulse.ModelFile != v.pulse.ModelFile {
		if err := a.takeModel(ctx, &v, old == nil); err != nil {
			return nil, err
		}
	}
	if old == nil || old.pulse.DecisionRevision != v.pulse.DecisionRevision {
		if v.decisions, err = a.decisionTable(ctx); err != nil {
			return nil, err
		}
	}
	if v.indexed, err = a.indexed(ctx, engine); err != nil && !errors.Is(err, indexer.ErrDamaged) {
		return nil, err
	}
	if old != nil && v.indexed < v.pulse.Revision {
		a.inBackground("bringing the index up to date", a.mendIndex)
	}
	return &v, nil
}

func (a *Archive) takeModel(ctx context.Context, v *view, first bool) error {
	loaded, file, err := a.loadModel(v.pulse.ModelFile)
	switch {
	case err == nil:
		v.model, v.pulse.ModelFile, v.loadedFrom = loaded, file, file
	case first:
		v.model, v.pulse.ModelFile, err = a.mendModel(ctx)
		return err
	default:
		a.inBackground("mining a lost model again", func(ctx context.Context) error {
			_, _, err := a.mendModel(ctx)
			return err
		})
	}
	return nil
}

func (a *Archive) decisionTable(ctx context.Context) (decisionTable, error) {
	decisions, err := a.store.Decisions(ctx)
	table := make(decisionTable, len(decisions))
	for _, d := range decisions {
		term, variant := d.Folded()
		table[term] = append(table[term], match.Decision{Variant: variant, Accepted: d.Verdict == Accepted})
	}
	return table, err
}
