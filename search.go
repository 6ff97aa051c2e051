package ocrsearch

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/search"
)

// maxListedVariants is the most variants that a result lists, besides those switched off.
const maxListedVariants = 100

// Search answers a query. The error is a *SearchError if the request is at fault.
func (a *Archive) Search(ctx context.Context, request SearchRequest) (*SearchResult, error) {
	if request.Limit > MaxLimit {
		return nil, &SearchError{Code: "bad_limit", Limit: MaxLimit,
			Message: fmt.Sprintf("the limit is above %d: ask for fewer hits at a time, and use the offset for the rest", MaxLimit)}
	}
	s, err := a.prepareSearch(ctx, request)
	if err != nil {
		return nil, err
	}
	run := search.Request{Filters: s.filters, Order: s.order, Matches: true, Facets: request.Facets || len(request.FacetFields) > 0, Dates: request.Histogram}
	if !request.CountOnly {
		run.First = min(request.Offset, math.MaxInt-MaxLimit) + cmp.Or(request.Limit, DefaultLimit)
	}
	found, err := s.plan.Run(ctx, run)
	if err == nil && len(found.Hits) > 0 {
		err = s.plan.Highlight(ctx)
	}
	if err != nil {
		return nil, err
	}
	result := &SearchResult{Query: request.Query, Mode: s.mode, Total: found.Total, Missed: found.Missed, Offset: request.Offset, Notices: s.notices}
	if result.Hits, err = a.showHits(ctx, s.plan, found.Hits[min(request.Offset, len(found.Hits)):]); err != nil {
		return nil, err
	}
	result.listVariants(found.Variants, s.off)
	if run.Facets {
		result.Facets = listFacets(found.Fields, request.FacetFields, request.Filters)
	}
	if request.Histogram {
		result.Histogram = newHistogram(found.Dates)
	}
	if request.DidYouMean && !request.Ranked {
		result.DidYouMean, err = s.didYouMean(ctx, request.Query, found.Total-found.Missed)
	}
	return result, err
}

// Rank lists a search's hits with no snippets, which is much quicker for long lists. Its Limit may
// pass MaxLimit, and 0 means every hit.
func (a *Archive) Rank(ctx context.Context, request SearchRequest) ([]RankedDocument, []Notice, error) {
	return a.rank(ctx, request, nil)
}

func (a *Archive) rank(ctx context.Context, request SearchRequest, within func(id string) bool) ([]RankedDocument, []Notice, error) {
	s, err := a.prepareSearch(ctx, request)
	if err != nil {
		return nil, nil, err
	}
	s.filters.Within = within
	first := math.MaxInt
	if request.Limit > 0 && request.Limit < first-request.Offset {
		first = request.Offset + request.Limit
	}
	found, err := s.plan.Run(ctx, search.Request{Filters: s.filters, Order: s.order, First: first})
	if err != nil {
		return nil, nil, err
	}
	var ranking []RankedDocument
	for _, hit := range found.Hits[min(request.Offset, len(found.Hits)):] {
		ranking = append(ranking, RankedDocument{ID: hit.ID, Score: hit.Score, Probability: hit.Probability, Guessed: hit.Guessed})
	}
	return ranking, s.notices, nil
}

// Matches finds every place in one document where a term of the query stands, whether or not the
// whole query holds there. Matches in the text come first, in its order.
func (a *Archive) Matches(ctx context.Context, id string, request SearchRequest) ([]Match, error) {
	s, err := a.prepareSearch(ctx, request)
	if err != nil {
		return nil, err
	}
	record, err := a.Document(ctx, id)
	if err == nil {
		err = s.plan.Highlight(ctx)
	}
	if err != nil {
		return nil, err
	}
	places, _ := placeMatches(record, s.plan.Examine(ctx, record.Document, record.Corrected), nil)
	return describeMatches(ctx, record, places)
}

func (r *SearchResult) listVariants(counts map[search.Variant]*search.VariantCount, off search.Off) {
	for variant, count := range counts {
		r.Variants = append(r.Variants, VariantCount{Term: variant.Term.Typed, Variant: variant.Text,
			Count: count.Hits, Probability: rounded(count.Probability), Off: off.Has(variant.Text)})
	}
	slices.SortFunc(r.Variants, func(a, b VariantCount) int {
		return cmp.Or(b.Count-a.Count, cmp.Compare(b.Probability, a.Probability), strings.Compare(a.Term, b.Term), strings.Compare(a.Variant, b.Variant))
	})
	all, listed := len(r.Variants), 0
	r.Variants = slices.DeleteFunc(r.Variants, func(v VariantCount) bool {
		listed++
		return listed > maxListedVariants && !v.Off
	})
	if rest := all - len(r.Variants); rest > 0 {
		r.Notices = append(r.Notices, Notice{Code: "variants_cut", Value: fmt.Sprint(rest),
			Message: fmt.Sprintf("%d rarer variants were searched for too, but are not listed", rest)})
	}
	for i, v := range r.Variants {
		r.Variants[i].Variant = search.VariantName(v.Variant, v.Term)
	}
}

// rounded drops the digits of a score or a probability that mean nothing.
func rounded(x float64) float64 { return math.Round(x*1e4) / 1e4 }
