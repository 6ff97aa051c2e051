package web

import (
	"cmp"
	"net/http"
	"strconv"

	"github.com/ocrsearch/ocrsearch"
)

// rowsPerPage is the length of a queue that has pictures.
const rowsPerPage = 20

type proposalsView struct {
	Tabs    []link
	Waiting bool
	Rows    []proposalRow
	Pager   *pager
}

type proposalRow struct {
	ocrsearch.Proposal
	IsReport          bool
	Heading, Language string
	// Before is what the line reads now and After what is proposed, each with its differences marked.
	Before, After []segment
	Passage       ocrsearch.Snippet
	Strip         *stripView
}

func (s *Server) proposalsPage(c *request) error {
	page, err := c.pageNumber()
	if err != nil {
		return err
	}
	status := ocrsearch.ProposalStatus(cmp.Or(c.Query("status"), string(ocrsearch.ProposalWaiting)))
	proposals, total, err := s.archive.Proposals(c.ctx, ocrsearch.ProposalQuery{Status: status, Offset: (page - 1) * rowsPerPage, Limit: rowsPerPage})
	if err != nil {
		return err
	}
	view := proposalsView{
		Tabs:    tabs(c, "status", status, ocrsearch.ProposalWaiting, ocrsearch.ProposalAccepted, ocrsearch.ProposalDismissed),
		Waiting: status == ocrsearch.ProposalWaiting, Pager: newPager(c.here(), page, total, rowsPerPage),
	}
	records := s.newRecords(c)
	for _, proposal := range proposals {
		record, err := records(proposal.Document)
		if err != nil {
			return err
		} else if record != nil {
			view.Rows = append(view.Rows, newProposalRow(proposal, record))
		}
	}
	return c.render(http.StatusOK, "proposals", c.say("desk.proposals"), view)
}

func newProposalRow(p ocrsearch.Proposal, record *ocrsearch.Record) proposalRow {
	row := proposalRow{Proposal: p, IsReport: p.Kind == ocrsearch.WrongHit, Heading: cmp.Or(record.Title, record.ID), Language: languageOf(record.Text)}
	now := p.Original
	if !p.Stale && checkSpan(record.Text, p.Span) == nil {
		row.Strip, row.Passage = newStripView(record, p.Span, row.IsReport), inContext(record.Text, p.Span, 30)
		if p.Status == ocrsearch.ProposalWaiting {
			now = reads(record, p.Span)
		}
	}
	if !row.IsReport {
		row.Before, row.After = differences(now, p.Text, identical), differences(p.Text, now, identical)
	}
	return row
}

// settleProposals takes the button of one row, or the ticked rows to dismiss.
func (s *Server) settleProposals(c *request) error {
	form := c.Request.PostForm
	chosen := form["ticked"]
	if one := cmp.Or(form.Get("accept"), form.Get("dismiss")); one != "" {
		chosen = []string{one}
	}
	ids := make([]int64, len(chosen))
	for i, text := range chosen {
		var err error
		if ids[i], err = strconv.ParseInt(text, 10, 64); err != nil {
			return invalid("%.40q is not the number of a proposal", text)
		}
	}
	var (
		action ocrsearch.Action
		err    error
		key    = "dismissed"
	)
	if form.Get("accept") != "" {
		key = "proposal"
		action, err = s.archive.AcceptProposal(c.ctx, c.staff, ids[0])
	} else {
		action, err = s.archive.DismissProposals(c.ctx, c.staff, ids...)
	}
	if err != nil {
		return err
	}
	return c.done(key, action)
}

func (s *Server) proposalsAPI(c *request) error {
	offset, limit, err := c.window()
	if err != nil {
		return err
	}
	query := ocrsearch.ProposalQuery{Status: ocrsearch.ProposalStatus(c.Query("status")), Offset: offset, Limit: limit}
	proposals, total, err := s.archive.Proposals(c.ctx, query)
	if err != nil {
		return err
	}
	return c.list(total, "proposals", listed(proposals))
}

func (s *Server) acceptProposalAPI(c *request) error {
	id, err := c.serial()
	if err != nil {
		return err
	}
	return c.acted(s.archive.AcceptProposal(c.ctx, c.staff, id))
}

func (s *Server) dismissProposalAPI(c *request) error {
	id, err := c.serial()
	if err != nil {
		return err
	}
	return c.acted(s.archive.DismissProposals(c.ctx, c.staff, id))
}
