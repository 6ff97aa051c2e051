package expansion

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sort"
	"unsafe"

	"github.com/blevesearch/bleve/v2/search"
	index "github.com/blevesearch/bleve_index_api"

	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

// hit is a document that holds the term.
type hit struct {
	id index.IndexInternalID
	// expected is how many times it is expected to: a guess counts as its probability.
	expected float64
	// length is in words and CJK characters.
	length    int
	locations []search.FieldTermLocation
	reasons   []*search.Explanation
}

func examine(term *match.Term, values []value, field string, options search.SearcherOptions) (h hit) {
	for _, value := range values {
		page := match.Page{Text: text.Fold(value.text)}
		result := term.Find(page)
		if len(result.Matches) == 0 && len(values) == 1 {
			return h
		}
		h.expected, h.length = h.expected+result.Expected, h.length+lengthOf(page.Text)
		if options.IncludeTermVectors && len(result.Matches) > 0 {
			folded, position, counted := text.FoldWithOffsets(value.text), 1, 0
			for _, m := range result.Matches {
				span := folded.Original(m.Start, m.End)
				position, counted = position+lengthOf(page.Text[counted:m.Start]), m.Start
				h.locations = append(h.locations, search.FieldTermLocation{Field: field, Term: m.Variant, Location: search.Location{
					Pos: uint64(position), Start: uint64(span.Start), End: uint64(span.End), ArrayPositions: slices.Clone(value.arrayPositions),
				}})
			}
		}
		for _, m := range result.Matches {
			if options.Explain {
				h.reasons = append(h.reasons, &search.Explanation{Value: m.Probability, Message: fmt.Sprintf("probability(%s)", m.Variant)})
			}
		}
	}
	return h
}

func lengthOf(folded string) (length int) {
	inWord := false
	for _, r := range folded {
		cjk := text.IsCJK(r)
		if cjk || r != text.Gap && !inWord {
			length++
		}
		inWord = !cjk && r != text.Gap
	}
	return length
}

// searcher hands bleve the hits. It scores them as the index scores a term, by tf-idf or BM25,
// so that they weigh fairly against the other parts of a query.
type searcher struct {
	query   *Query
	hits    []hit
	next    int
	options search.SearcherOptions
	idf     float64
	weight  float64
	// meanLength is set for BM25. It is that of the hits, as bleve's own figure is not a mean length.
	meanLength float64
}

func newSearcher(ctx context.Context, q *Query, hits []hit, documents uint64, options search.SearcherOptions) *searcher {
	all, holding := float64(documents), float64(len(hits))
	s := &searcher{query: q, hits: hits, options: options, weight: 1, idf: 1 + math.Log(max(1, all)/(holding+1))}
	if model, ok := ctx.Value(search.GetScoringModelCallbackKey).(search.GetScoringModelCallbackFn); ok && model() == index.BM25Scoring {
		s.idf = math.Log(1 + (all-holding+0.5)/(holding+0.5))
		for _, h := range hits {
			s.meanLength += float64(h.length) / holding
		}
	}
	return s
}

func (s *searcher) Next(ctx *search.SearchContext) (*search.DocumentMatch, error) {
	if s.next == len(s.hits) {
		return nil, nil
	}
	h := &s.hits[s.next]
	s.next++
	found := ctx.DocumentMatchPool.Get()
	found.IndexInternalID = index.NewIndexInternalIDFrom(found.IndexInternalID, h.id)
	found.FieldTermLocations = append(found.FieldTermLocations[:0], h.locations...)
	frequency := math.Sqrt(h.expected / float64(h.length))
	if s.meanLength > 0 {
		frequency = h.expected * search.BM25_k1 / (h.expected + search.BM25_k1*(1-search.BM25_b+search.BM25_b*float64(h.length)/s.meanLength))
	}
	score := s.weight * s.idf * frequency
	if s.options.Score != "none" {
		found.Score = score
	}
	if s.options.Explain {
		found.Expl = &search.Explanation{Value: score, Message: fmt.Sprintf("weight(%s:%s), product of:", s.query.FieldVal, s.query.Term), Children: []*search.Explanation{
			{Value: s.weight, Message: "queryWeight"},
			{Value: s.idf, Message: fmt.Sprintf("idf(docFreq=%d)", len(s.hits))},
			{Value: frequency, Message: fmt.Sprintf("tf(expected=%.3f, fieldLength=%d), expected being the sum of:", h.expected, h.length), Children: h.reasons},
		}}
	}
	return found, nil
}

func (s *searcher) Advance(ctx *search.SearchContext, id index.IndexInternalID) (*search.DocumentMatch, error) {
	s.next += sort.Search(len(s.hits)-s.next, func(i int) bool { return s.hits[s.next+i].id.Compare(id) >= 0 })
	return s.Next(ctx)
}

func (s *searcher) Weight() float64 { return math.Pow(s.query.Boost()*s.idf, 2) }

func (s *searcher) SetQueryNorm(norm float64) { s.weight = s.query.Boost() * s.idf * norm }

func (s *searcher) Count() uint64 { return uint64(len(s.hits)) }

func (s *searcher) Min() int { return 0 }

func (s *searcher) Size() int { return int(unsafe.Sizeof(*s)) + len(s.hits)*int(unsafe.Sizeof(hit{})) }

func (s *searcher) DocumentMatchPoolSize() int { return 1 }

func (s *searcher) Close() error { return nil }
