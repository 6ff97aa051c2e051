package ocrsearch

import (
	"cmp"
	"context"
	"io/fs"
	"os"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/store"
)

// Stats are an archive's figures.
type Stats struct {
	Counts
	Mining Mining `json:"mining"`
	// Unfinished says that an import is under way, or was interrupted and should be run again.
	Unfinished bool `json:"unfinished,omitempty"`

	// Format is the version of the store.
	Format    int    `json:"format"`
	Engine    string `json:"engine"`
	EngineURL string `json:"engine_url,omitempty"`
	// These are bytes in the folder.
	StoreBytes int64 `json:"store_bytes"`
	IndexBytes int64 `json:"index_bytes"`
	ModelBytes int64 `json:"model_bytes"`
}

// Stats counts what the archive holds. It reads a row for every document, so it is not for every
// request.
func (a *Archive) Stats(ctx context.Context) (Stats, error) {
	v, err := a.view(ctx)
	if err != nil {
		return Stats{}, err
	}
	state, err := a.store.State(ctx)
	if err != nil {
		return Stats{}, err
	}
	stats := Stats{
		Mining: describeModel(v.model, state.Model.Time), Unfinished: state.Importing,
		Format: store.Version(), Engine: cmp.Or(state.Engine, engineBleve), EngineURL: state.EngineURL,
	}
	a.folder.measure(&stats)
	stats.Counts, err = a.store.Counts(ctx)
	return stats, err
}

// measure passes over files that go while it looks.
func (f folder) measure(stats *Stats) {
	_ = fs.WalkDir(os.DirFS(f.dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() {
			return nil
		}
		info, err := entry.Info()
		switch {
		case err != nil:
		case strings.HasPrefix(path, storeFile):
			stats.StoreBytes += info.Size()
		case strings.HasPrefix(path, indexFolder+"/"):
			stats.IndexBytes += info.Size()
		case strings.HasPrefix(path, "model-"):
			stats.ModelBytes += info.Size()
		}
		return nil
	})
}
