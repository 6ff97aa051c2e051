package search

import (
	"cmp"
	"context"
	"slices"

	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/probe"
	"github.com/ocrsearch/ocrsearch/internal/query"
	"github.com/ocrsearch/ocrsearch/internal/text"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// Matching says how terms are matched.
type Matching struct {
	Mode match.Mode
	// Threshold, if above 0, replaces the mode's.
	Threshold float64
	Off       Off
}

// Plan is a query that is ready to run. It may be used from several goroutines.
type Plan struct {
	// Terms are those that a hit may show, so not the ones under a NOT.
	Terms []*Term
	// CutOff lists the terms, as typed, whose variants are not all searched for.
	CutOff []string
	// TooCommon lists the pieces of a question that add to a score but make no hit alone.
	TooCommon []string

	index      Index
	collection *collection
	probe      probe.Probe
	narrowed   bool
	// A plan has a root or a question.
	root     clause
	question *question
	shown    []shownWord
}

// Compile prepares a query. A nil query selects every document.
func (x Index) Compile(ctx context.Context, root *query.Node, matching Matching) (*Plan, error) {
	c, err := x.collection(ctx)
	if err != nil {
		return nil, err
	}
	p := &Plan{index: x, collection: c, root: clause{kind: query.And}}
	if root != nil {
		if p.root, err = p.compile(ctx, root, matching, false); err != nil {
			return nil, err
		}
	}
	p.probe = p.root.probe()
	// A lone term's rarity changes no order, and comes free with the total.
	if len(p.Terms) > 1 {
		for _, t := range p.Terms {
			holders, err := x.Engine.Count(ctx, t.exactProbe())
			if err != nil {
				return nil, err
			}
			t.Weight = c.rarity(holders)
		}
	}
	return p, nil
}

func (p *Plan) compile(ctx context.Context, node *query.Node, matching Matching, negated bool) (c clause, err error) {
	c = clause{kind: node.Kind, field: node.Field, value: node.Text, period: node.Period}
	switch node.Kind {
	case query.Term:
		c.term, err = p.term(ctx, node.Text, node.Field, matching, negated)
	case query.Equals:
		if node.Field != query.FieldID {
			c.value = text.Fold(node.Text)
		}
		if node.Field == query.FieldTitle && c.value != "" {
			c.term, err = p.term(ctx, node.Text, node.Field, Matching{Mode: match.Exact}, true)
		}
	case query.Not:
		// Leaving a page out loses it, so that takes better than even odds, however broad the search.
		threshold := max(cmp.Or(matching.Threshold, matching.Mode.Threshold()), match.Balanced.Threshold())
		matching, negated = Matching{Mode: matching.Mode, Threshold: threshold}, true
	}
	for _, part := range node.Parts {
		compiled, err := p.compile(ctx, part, matching, negated)
		if err != nil {
			return c, err
		}
		c.parts = append(c.parts, compiled)
	}
	// Filters cost next to nothing and may spare the matcher a page.
	isTerm := func(c clause) bool { return c.kind != query.Dated && c.kind != query.Equals }
	if c.kind == query.And {
		filters := slices.DeleteFunc(slices.Clone(c.parts), isTerm)
		c.parts = append(filters, slices.DeleteFunc(c.parts, func(c clause) bool { return !isTerm(c) })...)
	}
	return c, err
}

// term compiles a term, once however often the query has it.
func (p *Plan) term(ctx context.Context, typed, field string, matching Matching, hidden bool) (*Term, error) {
	if len(p.Terms) > 0 && !hidden {
		folded := match.Normalise(typed)
		if at := slices.IndexFunc(p.Terms, func(t *Term) bool { return t.field == field && t.Text() == folded }); at >= 0 {
			return p.Terms[at], nil
		}
	}
	t, err := p.index.compileTerm(ctx, typed, field, matching)
	if err != nil {
		return nil, err
	}
	if t.CutOff() {
		p.CutOff = append(p.CutOff, typed)
	}
	if !hidden {
		p.Terms, p.narrowed = append(p.Terms, t), p.narrowed || len(matching.Off) > 0
	}
	return t, nil
}

// Examine finds every term of the query in one document, whether or not the document is a hit.
// It stops short when the context ends.
func (p *Plan) Examine(ctx context.Context, doc ocr.Document, corrected string) (found []Found) {
	b := newBody(doc, corrected)
	for i := 0; i < len(p.Terms) && ctx.Err() == nil; i++ {
		found = p.Terms[i].find(found, &b, true)
	}
	return found
}
