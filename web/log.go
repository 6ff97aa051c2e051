package web

import (
	"net/http"

	"github.com/ocrsearch/ocrsearch"
)

type logView struct {
	ocrsearch.LogQuery
	Kinds   []ocrsearch.ActionKind
	Actions []ocrsearch.Action
	Pager   *pager
}

func logQuery(c *request, offset, limit int) ocrsearch.LogQuery {
	return ocrsearch.LogQuery{
		Author: c.Query("author"), Kind: ocrsearch.ActionKind(c.Query("kind")), Document: c.Query("document"), Offset: offset, Limit: limit,
	}
}

func (s *Server) logPage(c *request) error {
	page, err := c.pageNumber()
	if err != nil {
		return err
	}
	query := logQuery(c, (page-1)*defaultLimit, defaultLimit)
	actions, total, err := s.archive.Log(c.ctx, query)
	if err != nil {
		return err
	}
	kinds := []ocrsearch.ActionKind{
		ocrsearch.ActionCorrect, ocrsearch.ActionDecide, ocrsearch.ActionDismiss, ocrsearch.ActionUndo, ocrsearch.ActionRedo,
		ocrsearch.ActionImport, ocrsearch.ActionDelete, ocrsearch.ActionPurge, ocrsearch.ActionAccount,
	}
	return c.render(http.StatusOK, "log", c.say("desk.log"), logView{query, kinds, actions, newPager(c.here(), page, total, defaultLimit)})
}

func (s *Server) logAPI(c *request) error {
	offset, limit, err := c.window()
	if err != nil {
		return err
	}
	actions, total, err := s.archive.Log(c.ctx, logQuery(c, offset, limit))
	if err != nil {
		return err
	}
	return c.list(total, "actions", listed(actions))
}

func (s *Server) undo(c *request) (ocrsearch.Action, error) {
	id, err := c.serial()
	if err != nil {
		return ocrsearch.Action{}, err
	}
	return s.archive.Undo(c.ctx, c.staff, id)
}

func (s *Server) undoForm(c *request) error {
	action, err := s.undo(c)
	if err != nil {
		return err
	}
	return c.done(string(action.Kind), action)
}

func (s *Server) undoAPI(c *request) error { return c.acted(s.undo(c)) }
