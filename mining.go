package ocrsearch

import (
	"context"
	"io"
	"time"

	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/mine"
	"github.com/ocrsearch/ocrsearch/internal/model"
	"github.com/ocrsearch/ocrsearch/internal/store"
)

// driftShare: an update leaves old text counted and judges new text by old figures, so everything
// is mined again once more than one document in this many has been added, replaced or deleted.
const driftShare = 5

// Mining describes a model.
type Mining struct {
	// Documents is how many it has seen, and Updated how many of them came after the last full mining.
	Documents  int `json:"documents"`
	Updated    int `json:"updated"`
	Variants   int `json:"variants"`
	Confusions int `json:"confusions"`
	// Sampled is the share of the collection that was read: 1 unless memory was short.
	Sampled float64 `json:"sampled"`
	// ErrorRate is the estimated share of characters that were misread. In a small archive it runs low.
	ErrorRate float64   `json:"error_rate"`
	Time      time.Time `json:"time,omitzero"`
}

func describeModel(m *model.Model, at time.Time) Mining {
	if m == nil {
		return Mining{Sampled: 1}
	}
	return Mining{m.Documents, m.Added, len(m.Variants()), len(m.Confusions()), m.Sampled, m.ErrorRate, at}
}

// MineOptions shapes a mining run.
type MineOptions struct {
	// Clean names files of text known to be right. The archive keeps their text for later runs.
	Clean []string
	// ForgetClean first drops the clean text that the archive has kept.
	ForgetClean bool
	// Stdin is what the name "-" reads. Nil means os.Stdin.
	Stdin io.Reader
	// Encoding is that of the clean text, or empty to detect it.
	Encoding string
	// Progress, if set, is told as each stage begins.
	Progress func(Progress)
}

// Mine learns from the whole archive anew. Searches use the old model until the new one is whole,
// and decisions are not touched.
func (a *Archive) Mine(ctx context.Context, options MineOptions) (Mining, error) {
	clean, err := readCleanText(options.Clean, options.Stdin, options.Encoding)
	if err != nil {
		return Mining{}, err
	}
	if options.ForgetClean {
		if err := a.store.ForgetCleanText(ctx); err != nil {
			return Mining{}, err
		}
	}
	if err := a.addCleanText(ctx, clean); err != nil {
		return Mining{}, err
	}
	mined, err := a.remine(ctx, true, newReporter(options.Progress))
	if err != nil {
		return Mining{}, err
	}
	return *mined, nil
}

// setWeights keeps fitted weights with the archive, or with nil forgets them, and mines anew.
func (a *Archive) setWeights(ctx context.Context, weights []byte) error {
	if weights != nil {
		if _, err := match.ParseWeights(weights); err != nil {
			return store.Errorf(ErrInvalid, "%w", err)
		}
	}
	if err := a.store.SetWeights(ctx, weights); err != nil {
		return err
	}
	_, err := a.remine(ctx, true, nil)
	return err
}

// remine brings the model up to date, by an update where that will do. It gives nil if the model
// was up to date already.
func (a *Archive) remine(ctx context.Context, whole bool, progress *reporter) (*Mining, error) {
	unlock, err := a.lock(ctx, mineLock, false, "mining")
	if err != nil {
		return nil, err
	}
	defer unlock()
	var (
		mined *model.Model
		next  store.ModelState
	)
	err = a.store.Snapshot(ctx, func(s *store.Snapshot) (err error) {
		changes := s.Added + s.Changed
		next = store.ModelState{Revision: s.Revision, Base: s.Model.Base, Drift: s.Model.Drift + changes}
		var old *model.Model
		if !whole && s.Model.Base > 0 && s.GuidanceRevision <= s.Model.Revision && next.Drift*driftShare <= s.Model.Base {
			old, _, _ = a.loadModel(s.Model.File) // one that is lost is mined again
		}
		options := a.mineOptions(s, progress)
		if old == nil {
			next.Base, next.Drift = s.Documents, 0
			mined, err = mine.Mine(ctx, s.Texts, options)
		} else if changes > 0 {
			mined, err = mine.Update(ctx, old, s.NewTexts, s.Texts, options)
		}
		return err
	})
	if err != nil || mined == nil {
		return nil, err
	}
	if _, err := a.saveModel(ctx, mined, next); err != nil {
		return nil, err
	}
	return new(describeModel(mined, time.Now().UTC().Truncate(time.Second))), nil
}

func (a *Archive) mineOptions(s *store.Snapshot, progress *reporter) mine.Options {
	options := mine.Options{
		Mark:     a.modelMark(s.Revision),
		Memory:   a.options.Memory,
		Progress: func(step string) { progress.stage(StageMining, step) },
	}
	if s.HasCleanText {
		options.Clean = s.CleanText
	}
	if s.Weights != nil {
		var err error
		if options.Weights, err = match.ParseWeights(s.Weights); err != nil {
			a.options.Logger.Warn("mining with the built-in weights, as the archive's own cannot be used", "error", err)
		}
	}
	return options
}
