package ocrsearch

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/query"
	"github.com/ocrsearch/ocrsearch/internal/search"
)

// maxFilterItems is the most filter values, facet fields and switched-off variants in one request.
const maxFilterItems = 1000

// preparedSearch is a request that has been checked and compiled.
type preparedSearch struct {
	mode    Mode
	order   search.Order
	filters search.Filters
	off     search.Off
	index   search.Index
	// root is nil for a question, and for a search by filters alone.
	root    *query.Node
	plan    *search.Plan
	notices []Notice
}

// Validate gives the *SearchError that any archive would give for the request, if there is one.
func (r SearchRequest) Validate() error {
	var s preparedSearch
	err := s.check(r)
	if err == nil {
		err = s.parse(r, func(string) bool { return false })
	}
	return asSearchError(err)
}

func (a *Archive) prepareSearch(ctx context.Context, r SearchRequest) (s *preparedSearch, err error) {
	defer func() { err = asSearchError(err) }()
	s = new(preparedSearch)
	if err := s.check(r); err != nil {
		return nil, err
	}
	if s.index, err = a.searchIndex(ctx); err != nil {
		return nil, err
	}
	var lookUpErr error
	err = s.parse(r, func(name string) (exists bool) {
		if lookUpErr == nil {
			exists, lookUpErr = s.index.HasField(ctx, name)
		}
		return exists
	})
	if err = errors.Join(lookUpErr, err); err != nil {
		return nil, err
	}
	matching := search.Matching{Mode: match.Mode(s.mode), Threshold: r.Threshold, Off: s.off}
	if r.Ranked && s.root != nil {
		s.root = nil
		s.plan, err = s.index.CompileQuestion(ctx, r.Query, matching)
	} else {
		s.plan, err = s.index.Compile(ctx, s.root, matching)
	}
	if err != nil {
		return nil, err
	}
	for _, term := range s.plan.CutOff {
		s.notify("expansion_cut", term, "%s has more likely misreadings than one search looks for; the least likely were left out")
	}
	if len(s.plan.TooCommon) > 0 {
		s.notify("too_common", strings.Join(s.plan.TooCommon, " "), "pages that have only the commonest parts of the question (%s) were left out")
	}
	return s, nil
}

func (s *preparedSearch) notify(code, value, format string) {
	s.notices = append(s.notices, Notice{Code: code, Value: value, Message: fmt.Sprintf(format, value)})
}

// check reads all of a request but its query.
func (s *preparedSearch) check(r SearchRequest) (err error) {
	if s.mode, err = ParseMode(string(r.Mode)); err != nil {
		return err
	}
	sort, err := ParseSort(string(r.Sort))
	switch {
	case err != nil:
		return err
	case r.Limit < 0:
		return &SearchError{Code: "bad_limit", Value: fmt.Sprint(r.Limit), Message: "the limit is below 0: give the number of hits wanted"}
	case r.Offset < 0:
		return &SearchError{Code: "bad_offset", Value: fmt.Sprint(r.Offset), Message: "the offset is below 0: give the number of hits to pass over"}
	case !(r.Threshold >= 0 && r.Threshold <= 1):
		return &SearchError{Code: "bad_threshold", Value: fmt.Sprint(r.Threshold), Message: "the threshold is a probability: give a number above 0 and at most 1, such as 0.3"}
	}
	s.order = orderOf(sort)
	if strings.TrimSpace(r.From+r.To) != "" {
		if s.filters.Period, err = query.Between(r.From, r.To); err != nil {
			return err
		}
	}
	items := len(r.Without) + len(r.FacetFields)
	for _, values := range r.Filters {
		items += len(values)
	}
	if items > maxFilterItems {
		return &SearchError{Code: "too_many_filters", Limit: maxFilterItems,
			Message: fmt.Sprintf("the search has more than %d filter values and switched-off variants: take some out", maxFilterItems)}
	}
	s.off = search.NewOff(r.Without)
	for name, values := range r.Filters {
		for _, value := range values {
			if value = strings.TrimSpace(value); value != "" {
				s.filters.Allow(name, value)
			}
		}
	}
	return nil
}

func orderOf(sort Sort) search.Order {
	switch sort {
	case SortOldest:
		return search.ByOldest
	case SortNewest:
		return search.ByNewest
	case SortTitle:
		return search.ByTitle
	case SortDoubt:
		return search.ByDoubt
	}
	return nil
}

func (s *preparedSearch) parse(r SearchRequest, isField func(string) bool) (err error) {
	switch {
	case r.Ranked:
		s.root, err = query.Question(r.Query)
	case r.Literal:
		s.root, err = query.Literal(r.Query)
	default:
		var parsed query.Parsed
		parsed, err = query.Parse(r.Query, isField)
		s.root = parsed.Root
		for _, name := range parsed.UnknownFields {
			s.notify("unknown_field", name, "no document has a field named %s, so it was searched for as text")
		}
	}
	filtered := s.filters.Period != query.Period{} || len(s.filters.Values) > 0
	if err == nil && s.root == nil && (!filtered || strings.Trim(r.Query, "* \t\u3000") != "") {
		return query.Empty()
	}
	return err
}

func asSearchError(err error) error {
	if refused, ok := errors.AsType[*query.Error](err); ok {
		return &SearchError{Code: refused.Code, Message: refused.Message, Value: refused.Value, Limit: refused.Limit}
	}
	return err
}
