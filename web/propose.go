package web

import (
	"cmp"
	"net/http"
	"net/url"
	"strconv"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// maxProposalBytes holds the longest proposal that the archive takes, percent-encoded.
const maxProposalBytes = 128 << 10

// proposalAddress is the form for a correction of a span. It leads back to from.
func proposalAddress(id string, span ocr.Span, from address) address {
	return address{documentPath(id) + "/proposal", url.Values{
		"start": {strconv.Itoa(span.Start)}, "end": {strconv.Itoa(span.End)}, "return": {from.String()},
	}}
}

// reportPath is the same form for a wrong hit.
func reportPath(id string, match ocrsearch.Match, from address) string {
	if match.Field != "" {
		match.Span = ocr.Span{}
	}
	return proposalAddress(id, match.Span, from).with("term", match.Term).with("variant", match.Variant).String()
}

type proposeView struct {
	ocrsearch.Proposal
	IsReport                  bool
	Heading, Language, Return string
	Passage                   ocrsearch.Snippet
	Strip                     *stripView
	Failure                   *failureView
}

// proposalPage shows a patron's form, and takes it. A refusal shows the form again with what was typed.
func (s *Server) proposalPage(c *request) error {
	record, span, err := s.recordAndSpan(c, c.Request.URL.Query())
	if err != nil {
		return err
	}
	view := proposeView{
		Proposal: ocrsearch.Proposal{Kind: ocrsearch.ProposedCorrection, Document: record.ID, Span: span, Text: reads(record, span)},
		Heading:  cmp.Or(record.Title, record.ID), Language: languageOf(record.Text),
		Return: localPath(c.Query("return"), documentPath(record.ID)), IsReport: c.Query("variant") != "",
	}
	title, status := c.say("propose.title"), http.StatusOK
	view.Strip = newStripView(record, span, view.IsReport)
	if view.IsReport {
		view.Kind, view.Term, view.Variant = ocrsearch.WrongHit, c.Query("term"), c.Query("variant")
		title, view.Passage = c.say("report.title"), inContext(record.Text, span, 30)
	}
	if c.changes() {
		view.Text, view.Note = formText(c.PostForm("text")), c.PostForm("note")
		if !view.IsReport && view.Text == reads(record, span) {
			err = fail(http.StatusBadRequest, "unchanged", "the text is unchanged")
		} else if _, err = s.propose(c, view.Proposal); err == nil {
			return c.redirect(parseAddress(view.Return).with("done", "proposed").String())
		}
		if status, view.Failure = c.refusal(err); view.Failure == nil {
			return err
		}
	}
	return c.render(status, "propose", title, view)
}

func inContext(text string, span ocr.Span, reach int) ocrsearch.Snippet {
	before, after := passage(text, span, reach)
	return ocrsearch.Snippet{{Text: before}, {Text: oneLine(text[span.Start:span.End]), Match: true, Guessed: true}, {Text: after}}
}

func (s *Server) proposeAPI(c *request) error {
	var proposal ocrsearch.Proposal
	if err := c.decode(&proposal); err != nil {
		return err
	}
	proposal, err := s.propose(c, proposal)
	if err != nil {
		return err
	}
	return c.json(http.StatusCreated, proposal)
}

func (s *Server) propose(c *request, proposal ocrsearch.Proposal) (ocrsearch.Proposal, error) {
	if _, err := s.proposals.take(s.client(c.Request)); err != nil {
		return proposal, err
	}
	return s.archive.Propose(c.ctx, proposal)
}
