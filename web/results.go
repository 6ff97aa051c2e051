package web

import (
	"cmp"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/ocrsearch/ocrsearch"
)

const (
	hitsPerPage = 10
	// shownVariants fill about two rows; the rest fold away.
	shownVariants = 10
	shownFacts    = 3
)

// searchBox is the form on the first page and above the results.
type searchBox struct {
	Query  string
	Mode   ocrsearch.Mode
	Modes  []ocrsearch.Mode
	Ranked bool
	// Kept is the filters and the order, which a new query keeps.
	Kept []fact
}

// fact is a name with a value: a field of metadata, or a hidden field of a form.
type fact struct{ Name, Value string }

func facts(fields map[string]string) []fact {
	var list []fact
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		list = append(list, fact{name, fields[name]})
	}
	return list
}

func hiddenFields(a address) []fact {
	var list []fact
	for _, name := range slices.Sorted(maps.Keys(a.query)) {
		for _, value := range a.query[name] {
			list = append(list, fact{name, value})
		}
	}
	return list
}

type resultsView struct {
	Box     searchBox
	Failure *failureView

	*ocrsearch.SearchResult
	Exact      int
	DidYouMean *link
	Notices    []string
	Also, More []variantChip
	AnyMoreOff bool
	Rows       []hitView
	Sorts      []link
	Pager      *pager
	CSV        string
	Wider      *link
	refinement
}

type variantChip struct {
	ocrsearch.VariantCount
	Letters []segment
	Toggle  string
}

type hitView struct {
	ocrsearch.Hit
	Heading, Path, Language string
	Facts                   []string
	Strip                   *stripView
	Reason, Report          string
}

func (s *Server) resultsPage(c *request) error {
	here := c.here()
	asked, err := parseSearch(here.query)
	page, pageErr := c.pageNumber()
	view := resultsView{Box: searchBox{
		Query: asked.Query, Mode: cmp.Or(asked.Mode, ocrsearch.ModeBalanced), Modes: ocrsearch.Modes(), Ranked: asked.Ranked,
	}}
	if err = cmp.Or(err, pageErr); err == nil {
		asked.Offset, asked.Limit = (page-1)*hitsPerPage, hitsPerPage
		asked.Facets, asked.Histogram, asked.DidYouMean = true, true, true
		view.SearchResult, err = s.search(c, asked)
	}
	title := cmp.Or(strings.TrimSpace(asked.Query), c.say("search.button"))
	if err != nil {
		var status int
		if status, view.Failure = c.refusal(err); view.Failure == nil {
			return err
		}
		return c.render(status, "results", title, view)
	}
	here = here.at("/search")
	first := here.without("page")
	view.Box.Kept = hiddenFields(first.without("q", "mode", "ranked", "without"))
	view.Pager = newPager(here, page, view.Total, hitsPerPage)
	view.CSV = first.at(apiRoot + "/search.csv").String()
	view.refinement = newRefinement(c, first, asked, view.SearchResult)
	view.summarise(c, first, asked)
	for _, hit := range view.Hits {
		row, err := s.newHitView(c, here, hit)
		if err != nil {
			return err
		}
		view.Rows = append(view.Rows, row)
	}
	return c.render(http.StatusOK, "results", title, view)
}

func (v *resultsView) summarise(c *request, first address, asked ocrsearch.SearchRequest) {
	v.Exact = v.Total - v.Missed
	if better := v.SearchResult.DidYouMean; better != "" {
		v.DidYouMean = &link{Text: better, Path: first.without("without").with("q", better).String()}
	}
	for _, notice := range v.SearchResult.Notices {
		if key := "notice." + notice.Code; c.server.site.messages.Has(key) {
			notice.Message = c.say(key, notice.Value)
		}
		v.Notices = append(v.Notices, notice.Message)
	}
	for i, variant := range v.Variants {
		chip := variantChip{variant, differences(variant.Variant, variant.Term, foldAlike), first.toggled("without", variant.Variant).String()}
		if i < shownVariants {
			v.Also = append(v.Also, chip)
		} else {
			v.More, v.AnyMoreOff = append(v.More, chip), v.AnyMoreOff || variant.Off
		}
	}
	v.Sorts = tabs(c, "sort", asked.Sort, ocrsearch.Sorts()...)
	if asked.Mode != ocrsearch.ModeBroad {
		wider := ocrsearch.ModeBalanced
		if asked.Mode == wider {
			wider = ocrsearch.ModeBroad
		}
		v.Wider = &link{Text: c.say("mode." + string(wider)), Path: first.with("mode", string(wider)).String()}
	}
}

func (s *Server) newHitView(c *request, results address, hit ocrsearch.Hit) (hitView, error) {
	// The document page gets the whole search, to mark the same matches and to lead back.
	target := results.at(documentPath(hit.ID))
	view := hitView{Hit: hit, Heading: cmp.Or(hit.Title, hit.ID), Path: target.String(), Language: languageOf(hit.Title + hit.Snippet.String())}
	if hit.Date != "" {
		view.Facts = append(view.Facts, hit.Date)
	}
	for _, fact := range facts(hit.Meta) {
		if len(view.Facts) <= shownFacts && fact.Name != "language" && fact.Value != "" && len(fact.Value) <= 60 {
			view.Facts = append(view.Facts, fact.Value)
		}
	}
	// A guessed hit shows the match that the guess rests on, even if another term stands there exactly.
	i := slices.IndexFunc(hit.Matches, func(m ocrsearch.Match) bool { return hit.Guessed && m.Variant != "" })
	if i < 0 {
		i = slices.IndexFunc(hit.Matches, func(m ocrsearch.Match) bool { return m.Field == "" })
	}
	if i < 0 {
		return view, nil
	}
	match := hit.Matches[i]
	if hit.Guessed {
		view.Reason, view.Report = c.reason(match), reportPath(hit.ID, match, results)
	}
	if match.Field != "" {
		return view, nil
	}
	view.Path = target.with("at", strconv.Itoa(match.Start)).String()
	if len(match.Boxes) > 0 {
		record, err := s.newRecords(c)(hit.ID)
		if record == nil {
			return view, err
		}
		view.Strip = newStripView(record, match.Span, boxed)
	}
	return view, nil
}

// reason says in the reader's language why a variant was taken for the term.
func (c *request) reason(match ocrsearch.Match) string {
	r := match.Reason
	if r == nil {
		return ""
	}
	key := "reason." + r.Kind
	switch {
	case r.Kind == "accepted" || r.Kind == "candidate":
	case r.Read == "":
		key = "reason.lost"
	case r.Meant == "":
		key = "reason.added"
	}
	if !c.server.site.messages.Has(key) {
		return r.Text
	}
	return c.say(key, visible(r.Read), visible(r.Meant), r.Count, match.Term)
}

// visible shows one side of a confusion, which may be a gap or nothing at all.
func visible(characters string) string {
	return cmp.Or(strings.ReplaceAll(characters, " ", "␣"), "∅")
}
