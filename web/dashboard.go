package web

import (
	"context"
	"net/http"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/ocrsearch/ocrsearch"
)

const (
	dashboardRows = 10
	// ratingWait is how long a page waits for the worst documents. The rating goes on without it.
	ratingWait = 2 * time.Second
)

// figures is the dashboard as the API gives it.
type figures struct {
	ocrsearch.Stats
	// Worst is nil while the documents are being rated.
	Worst []ocrsearch.RatedDocument `json:"worst"`
}

type dashboardView struct {
	figures
	Rating     bool
	Decisions  int
	Size       string
	Stale      []string
	Confusions []confusionRow
}

func (s *Server) figures(c *request) (f figures, err error) {
	if f.Stats, err = s.archive.Stats(c.ctx); err != nil {
		return f, err
	}
	ctx, cancel := context.WithTimeout(c.ctx, ratingWait)
	defer cancel()
	if f.Worst, err = s.archive.WorstDocuments(ctx, dashboardRows); err != nil && ctx.Err() != nil {
		f.Worst = nil
		return f, c.ctx.Err()
	}
	return f, err
}

func (s *Server) dashboardPage(c *request) error {
	f, err := s.figures(c)
	if err != nil {
		return err
	}
	view := dashboardView{
		figures: f, Rating: f.Worst == nil, Decisions: f.AcceptedVariants + f.RejectedVariants,
		Size: humanize.Bytes(uint64(f.StoreBytes + f.IndexBytes + f.ModelBytes)),
	}
	if view.Confusions, _, err = s.confusionRows(c, 0, dashboardRows); err != nil {
		return err
	}
	if f.StaleCorrections > 0 {
		if view.Stale, err = s.archive.StaleDocuments(c.ctx); err != nil {
			return err
		}
		view.Stale = view.Stale[:min(len(view.Stale), defaultLimit)]
	}
	return c.render(http.StatusOK, "dashboard", c.say("desk.dashboard"), view)
}

func (s *Server) statsAPI(c *request) error {
	f, err := s.figures(c)
	if err != nil {
		return err
	}
	return c.json(http.StatusOK, f)
}

func (s *Server) dismissStale(c *request) error {
	action, err := s.archive.DismissStale(c.ctx, c.staff, c.id())
	if err != nil {
		return err
	}
	return c.done("dismissed", action)
}

func (s *Server) dismissStaleAPI(c *request) error {
	return c.acted(s.archive.DismissStale(c.ctx, c.staff, c.id()))
}
