package ocrsearch

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/mine"
	"github.com/ocrsearch/ocrsearch/internal/model"
	"github.com/ocrsearch/ocrsearch/internal/store"
)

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
