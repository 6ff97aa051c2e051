package expansion

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/blevesearch/bleve/v2/mapping"
	"github.com/blevesearch/bleve/v2/search"
	"github.com/blevesearch/bleve/v2/search/query"
	index "github.com/blevesearch/bleve_index_api"

	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/probe"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

// Mode says how far past the term itself a Query goes.
type Mode string

// The modes, narrowest first. The empty Mode is Balanced.
const (
	// Exact finds the term, whatever its width, case, script or line breaks.
	Exact Mode = "exact"
	// Clusters also finds the variants that Tseng's and Taghva's methods give.
	Clusters Mode = "clusters"
	// Balanced finds the pages that more likely than not hold the term.
	Balanced Mode = "balanced"
	// Broad takes longer odds.
	Broad Mode = "broad"
)

// Query is a bleve query for one term or phrase, however it was misread. Make it with Model.Query.
//
// A hit's Locations are keyed by the folded text that matched, and its explanation gives each
// variant's probability. A Query holds a model, so bleve's ParseQuery cannot make one from JSON.
type Query struct {
	Term string `json:"ocr_term"`
	Mode Mode   `json:"ocr_mode,omitempty"`
	// Threshold, if above 0, is the least probability of a page, in place of Balanced's or Broad's.
	Threshold float64 `json:"ocr_threshold,omitempty"`
	// Accept and Reject are variants that are always searched for, and never. Exact ignores them.
	Accept []string `json:"ocr_accept,omitempty"`
	Reject []string `json:"ocr_reject,omitempty"`
	// Text, if set, gives a document's text by its id, for an index that does not store the field.
	Text func(id string) (string, error) `json:"-"`

	FieldVal string       `json:"field,omitempty"`
	BoostVal *query.Boost `json:"boost,omitempty"`

	model  *Model
	cutOff atomic.Bool
}

var _ interface {
	query.FieldableQuery
	query.BoostableQuery
	query.ValidatableQuery
} = (*Query)(nil)

// Query makes a balanced query for a term or phrase in a field. The term is taken literally.
func (m *Model) Query(field, term string) *Query {
	return &Query{Term: term, FieldVal: field, model: m}
}

// Field is the field that is searched.
func (q *Query) Field() string { return q.FieldVal }

// SetField sets the field that is searched.
func (q *Query) SetField(field string) { q.FieldVal = field }

// Boost is the query's weight beside others.
func (q *Query) Boost() float64 { return q.BoostVal.Value() }

// SetBoost sets the query's weight beside others.
func (q *Query) SetBoost(boost float64) { q.BoostVal = (*query.Boost)(&boost) }

// CutOff reports, after a search, that the term had more likely misreadings than were searched for.
func (q *Query) CutOff() bool { return q.cutOff.Load() }

// Validate says what is wrong with the query, if anything.
func (q *Query) Validate() error {
	if q.FieldVal == "" || q.FieldVal == "_all" {
		return errors.New("expansion: name the field that holds the OCR; to search several, put a Query for each in a disjunction")
	}
	if !(q.Threshold >= 0 && q.Threshold <= 1) {
		return fmt.Errorf("expansion: the threshold %v is not a probability from 0 to 1", q.Threshold)
	}
	if _, err := match.ParseMode(string(q.Mode)); err != nil {
		return fmt.Errorf("expansion: %w", err)
	}
	return nil
}

// Searcher is what bleve calls. It finds all the hits at once, as their number is part of each score.
// A term with nothing in it to search for matches nothing, as in bleve's own match query.
func (q *Query) Searcher(ctx context.Context, reader index.IndexReader, m mapping.IndexMapping, options search.SearcherOptions) (search.Searcher, error) {
	if err := q.Validate(); err != nil {
		return nil, err
	}
	texts := &fieldTexts{reader: reader, field: q.FieldVal, lookUp: q.Text}
	term, err := q.compile(ctx, texts, m)
	if errors.Is(err, match.ErrEmptyTerm) {
		return query.NewMatchNoneQuery().Searcher(ctx, reader, m, options)
	} else if err != nil {
		return nil, fmt.Errorf("expansion: %w", err)
	}
	if term.CutOff() {
		q.cutOff.Store(true)
	}
	var hits []hit
	err = eachCandidate(ctx, texts, m, term.Probe(), func(id index.IndexInternalID) error {
		values, err := texts.of(id)
		if h := examine(term, values, q.FieldVal, options); h.expected > 0 {
			h.id = slices.Clone(id)
			hits = append(hits, h)
		}
		return err
	})
	if err = errors.Join(err, texts.checkStored()); err != nil {
		return nil, err
	}
	documents, err := reader.DocCount()
	if err != nil {
		return nil, err
	}
	return newSearcher(ctx, q, hits, documents, options), nil
}

func (q *Query) compile(ctx context.Context, texts *fieldTexts, m mapping.IndexMapping) (*match.Term, error) {
	folded := match.Normalise(q.Term)
	var decisions []match.Decision
	for _, variant := range q.Accept {
		decisions = append(decisions, match.Decision{Variant: match.Normalise(variant), Accepted: true})
	}
	return match.Compile(ctx, q.model.inner(), q.Term, match.Options{
		Mode: match.Mode(q.Mode), Threshold: q.Threshold, Without: q.Reject,
		Decisions: func(term string) []match.Decision {
			if term == folded {
				return decisions
			}
			return nil
		},
		Sample: func(ctx context.Context, p probe.Probe, n int, visit func(match.Page)) error {
			return sample(ctx, texts, m, p, n, visit)
		},
	})
}

// sample visits the first n pages that a probe selects. It goes by the documents' own ids, since
// bleve's order changes as segments merge, and the hits would change with it.
func sample(ctx context.Context, texts *fieldTexts, m mapping.IndexMapping, p probe.Probe, n int, visit func(match.Page)) error {
	var ids []string
	err := eachCandidate(ctx, texts, m, p, func(internal index.IndexInternalID) error {
		id, err := texts.reader.ExternalID(internal)
		ids = append(ids, id)
		return err
	})
	if err != nil {
		return err
	}
	slices.Sort(ids)
	for _, id := range ids {
		values, err := texts.byID(id)
		for _, value := range values {
			if page := (match.Page{Text: text.Fold(value.text)}); n > 0 && selects(p, page) {
				visit(page)
				n--
			}
		}
		if err = errors.Join(err, ctx.Err()); err != nil || n == 0 {
			return err
		}
	}
	return nil
}

// selects answers a probe for one page, whatever analyzer its field has.
func selects(p probe.Probe, page match.Page) bool {
	// Listing a page's tokens is slow, and most pages plainly lack a pair of characters.
	if !p.Selects(func(token string) bool {
		return strings.Contains(page.Text, token) || strings.ContainsFunc(token, func(r rune) bool { return !text.IsCJK(r) })
	}) {
		return false
	}
	tokens := page.Tokens()
	return p.Selects(func(token string) bool { return slices.Contains(tokens, token) })
}
