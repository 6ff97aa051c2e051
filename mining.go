package ocrsearch

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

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
	// ErrorRate is the estimated share of CJK characters that were misread.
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
		if !whole && s.Model.Base > 0 && s.CleanRevision <= s.Model.Revision && next.Drift*driftShare <= s.Model.Base {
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
	if s.CleanRevision > 0 {
		options.Clean = s.CleanText
	}
	return options
}

func (a *Archive) modelMark(revision int64) string { return fmt.Sprint(a.identity, "/", revision) }

// saveModel writes a model under a name never used before, and then has the store name it. So a
// crash leaves the old model or the new, and no process has a file changed under it.
func (a *Archive) saveModel(ctx context.Context, m *model.Model, state store.ModelState) (file string, err error) {
	state.File = strings.Replace(modelPattern, "*", fmt.Sprint(state.Revision, "-", strings.ToLower(rand.Text()[:8])), 1)
	if err = m.Save(a.folder.path(state.File)); err == nil {
		err = a.store.SetModel(ctx, state)
	}
	if err != nil {
		_ = os.Remove(a.folder.path(state.File))
		return "", explainDisk(err)
	}
	for _, name := range a.folder.models() {
		if name != state.File {
			_ = os.Remove(a.folder.path(name)) // or the next mining does
		}
	}
	return state.File, nil
}

var errNeverMined = errors.New("the archive has not been mined")

// loadModel loads the named model, or the one that has just replaced it, and says which.
func (a *Archive) loadModel(file string) (*model.Model, string, error) {
	for {
		if v := a.current.Load(); v != nil && file != "" && v.loadedFrom == file {
			return v.model, file, nil
		}
		m, err := (*model.Model)(nil), errNeverMined
		if file != "" {
			m, err = model.Load(a.folder.path(file))
		}
		if err == nil {
			return m, file, nil
		}
		pulse, pulseErr := a.store.Pulse()
		if pulseErr != nil || pulse.ModelFile == file {
			return nil, file, err
		}
		file = pulse.ModelFile
	}
}

// mendModel mines in place of a model that is missing or damaged, unless an import under way is
// about to. It gives the model with the name that the store has for it.
func (a *Archive) mendModel(ctx context.Context) (*model.Model, string, error) {
	if a.folder.taken(importLock) {
		pulse, err := a.store.Pulse()
		if err != nil {
			return nil, "", err
		}
		m, file, _ := a.loadModel(pulse.ModelFile)
		return m, file, nil
	}
	if !a.folder.readOnly {
		unlock, err := a.lock(ctx, mineLock, false, "mining")
		if err != nil {
			return nil, "", err
		}
		defer unlock()
	}
	var (
		m    *model.Model
		file string
		next store.ModelState
	)
	err := a.store.Snapshot(ctx, func(s *store.Snapshot) (err error) {
		// Another process may have been quicker.
		if m, file, err = a.loadModel(s.Model.File); err == nil || s.Documents == 0 {
			return nil
		}
		a.options.Logger.Info("mining, as there is no model to use", "cause", err)
		// A model of half an import is no base for updates: the rerun must end as an unbroken run does.
		if next.Revision = s.Revision; !s.Importing {
			next.Base = s.Documents
		}
		m, err = mine.Mine(ctx, s.Texts, a.mineOptions(s, nil))
		return err
	})
	if err != nil || next.Revision == 0 {
		return m, file, err
	}
	if a.folder.readOnly {
		return m, file, nil
	}
	saved, err := a.saveModel(ctx, m, next)
	if err != nil {
		a.options.Logger.Warn("the model could not be saved, and will be mined again next time", "error", err)
		return m, file, ctx.Err()
	}
	return m, saved, nil
}
