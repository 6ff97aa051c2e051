package web

import (
	"bytes"
	"cmp"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"github.com/ocrsearch/ocrsearch"
)

const examplesPerVariant = 2

type variantsView struct {
	Term   string
	Status ocrsearch.VariantStatus
	Tabs   []link
	Rows   []variantRow
	Pager  *pager
}

type variantRow struct {
	Mined ocrsearch.Variant
	// Pair is what the row's buttons send.
	Pair, Language              string
	TermLetters, VariantLetters []segment
	Examples                    []example
}

// example is a variant where it stands.
type example struct {
	Path    string
	Passage ocrsearch.Snippet
	Strip   *stripView
}

func (s *Server) variantsPage(c *request) error {
	page, err := c.pageNumber()
	if err != nil {
		return err
	}
	query := ocrsearch.VariantQuery{
		Term: strings.TrimSpace(c.Query("term")), Status: cmp.Or(ocrsearch.VariantStatus(c.Query("status")), ocrsearch.VariantsUndecided),
		Offset: (page - 1) * rowsPerPage, Limit: rowsPerPage,
	}
	variants, total, err := s.archive.Variants(c.ctx, query)
	if err != nil {
		return err
	}
	view := variantsView{
		Term: query.Term, Status: query.Status, Pager: newPager(c.here(), page, total, rowsPerPage),
		Tabs: tabs(c, "status", query.Status, ocrsearch.VariantsUndecided, ocrsearch.VariantsAccepted, ocrsearch.VariantsRejected, ocrsearch.VariantsAll),
	}
	records := s.newRecords(c)
	for _, v := range variants {
		row := variantRow{
			Mined: v, Pair: v.Term + "\t" + v.Variant, Language: languageOf(v.Term + v.Variant),
			TermLetters: differences(v.Term, v.Variant, foldAlike), VariantLetters: differences(v.Variant, v.Term, foldAlike),
		}
		if row.Examples, err = s.examplesOf(c, v.Variant, records); err != nil {
			return err
		}
		view.Rows = append(view.Rows, row)
	}
	return c.render(http.StatusOK, "variants", c.say("desk.variants"), view)
}

func (s *Server) examplesOf(c *request, variant string, records recordLoader) ([]example, error) {
	result, err := s.archive.Search(c.ctx, ocrsearch.SearchRequest{Query: variant, Literal: true, Mode: ocrsearch.ModeExact, Limit: examplesPerVariant})
	if err != nil {
		if asFailure(err).status == http.StatusBadRequest { // staff may add a variant that is too long to search for
			err = nil
		}
		return nil, err
	}
	var examples []example
	for _, hit := range result.Hits {
		record, err := records(hit.ID)
		if err != nil {
			return nil, err
		}
		for _, match := range hit.Matches {
			if record != nil && match.Field == "" && checkSpan(record.Text, match.Span) == nil {
				path := address{documentPath(hit.ID), url.Values{"q": {variant}, "literal": {"true"}, "mode": {"exact"}, "at": {strconv.Itoa(match.Start)}}}
				examples = append(examples, example{path.String(), inContext(record.Text, match.Span, 10), newStripView(record, match.Span, boxed)})
				break
			}
		}
	}
	return examples, nil
}

// decideForm takes one row's button, a verdict on the ticked rows, or a variant added by hand.
func (s *Server) decideForm(c *request) error {
	action, err := s.decide(c, c.Request.PostForm)
	if err != nil {
		return err
	}
	return c.done("decided", action)
}

func (s *Server) decide(c *request, form url.Values) (ocrsearch.Action, error) {
	if term, variant, ok := strings.Cut(form.Get("swap"), "\t"); ok {
		return s.archive.SwapCentre(c.ctx, c.staff, term, variant)
	}
	if form.Has("variant") {
		return s.archive.Decide(c.ctx, c.staff, ocrsearch.Decision{Term: form.Get("term"), Variant: form.Get("variant"), Verdict: ocrsearch.Accepted})
	}
	verdict, pairs := ocrsearch.Verdict(form.Get("bulk")), form["ticked"]
	for _, v := range []ocrsearch.Verdict{ocrsearch.Accepted, ocrsearch.Rejected, ocrsearch.Undecided} {
		if form.Has(string(v)) {
			verdict, pairs = v, form[string(v)]
		}
	}
	decisions := make([]ocrsearch.Decision, len(pairs))
	for i, pair := range pairs {
		term, variant, _ := strings.Cut(pair, "\t")
		decisions[i] = ocrsearch.Decision{Term: term, Variant: variant, Verdict: verdict}
	}
	return s.archive.Decide(c.ctx, c.staff, decisions...)
}

func (s *Server) variantsAPI(c *request) error {
	offset, limit, err := c.window()
	if err != nil {
		return err
	}
	query := ocrsearch.VariantQuery{Term: c.Query("term"), Status: ocrsearch.VariantStatus(c.Query("status")), Offset: offset, Limit: limit}
	variants, total, err := s.archive.Variants(c.ctx, query)
	if err != nil {
		return err
	}
	return c.list(total, "variants", listed(variants))
}

func (s *Server) decisionsAPI(c *request) error {
	decisions, err := s.archive.Decisions(c.ctx)
	if err != nil {
		return err
	}
	return c.list(len(decisions), "decisions", listed(decisions))
}

// decideAPI takes no author and no time: they are the caller's, and now.
func (s *Server) decideAPI(c *request) error {
	var body struct {
		Decisions []struct {
			Term    string            `json:"term"`
			Variant string            `json:"variant"`
			Verdict ocrsearch.Verdict `json:"verdict"`
			Note    string            `json:"note"`
		} `json:"decisions"`
	}
	if err := c.decode(&body); err != nil {
		return err
	}
	decisions := make([]ocrsearch.Decision, len(body.Decisions))
	for i, d := range body.Decisions {
		decisions[i] = ocrsearch.Decision{Term: d.Term, Variant: d.Variant, Verdict: d.Verdict, Note: d.Note}
	}
	return c.acted(s.archive.Decide(c.ctx, c.staff, decisions...))
}

func (s *Server) swapAPI(c *request) error {
	var body struct {
		Term    string `json:"term"`
		Variant string `json:"variant"`
	}
	if err := c.decode(&body); err != nil {
		return err
	}
	return c.acted(s.archive.SwapCentre(c.ctx, c.staff, body.Term, body.Variant))
}

func (s *Server) exportDecisions(c *request) error {
	var sheet bytes.Buffer
	if err := s.archive.ExportDecisions(c.ctx, &sheet); err != nil {
		return err
	}
	c.attach("decisions.csv", csvType)
	return c.send(http.StatusOK, csvType, sheet.Bytes())
}

func (s *Server) importDecisions(c *request) (ocrsearch.Action, error) {
	var name string
	var sheet []byte
	err := c.formFile("file", func(sent string, file io.Reader) (err error) {
		name = sent
		sheet, err = io.ReadAll(file)
		return err
	})
	if err != nil || name == "" {
		return ocrsearch.Action{}, cmp.Or(err, errNoFile())
	}
	return s.archive.ImportDecisions(c.ctx, c.staff, name, bytes.NewReader(sheet), c.PostForm("encoding"))
}

func (s *Server) importDecisionsForm(c *request) error {
	action, err := s.importDecisions(c)
	if err != nil {
		return err
	}
	return c.done("decided", action)
}

func (s *Server) importDecisionsAPI(c *request) error { return c.acted(s.importDecisions(c)) }
