package web

import (
	"context"
	"net/http"
	"sync"
	"time"

	"github.com/ocrsearch/ocrsearch"
)

type homeView struct {
	Box      searchBox
	Examples []string
	// Count is how many documents there are to search.
	Count int
}

func (s *Server) homePage(c *request) error {
	if c.Query("q") != "" {
		return s.resultsPage(c)
	}
	count, err := s.size.get(c.ctx, s.archive)
	if err != nil {
		return err
	}
	box := searchBox{Mode: ocrsearch.ModeBalanced, Modes: ocrsearch.Modes()}
	return c.render(http.StatusOK, "home", "", homeView{box, s.options.Examples, count})
}

// recentSize is the number of documents a moment ago. Counting reads a row for each, and the first page is asked for often.
type recentSize struct {
	mu      sync.Mutex
	count   int
	counted time.Time
}

func (r *recentSize) get(ctx context.Context, archive *ocrsearch.Archive) (int, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.count == 0 || time.Since(r.counted) > 10*time.Second {
		stats, err := archive.Stats(ctx)
		if err != nil {
			return 0, err
		}
		r.count, r.counted = stats.Documents, time.Now()
	}
	return r.count, nil
}
