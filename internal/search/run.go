package search

import (
	"context"
	"hash/maphash"
	"slices"
	"strings"

	"github.com/ocrsearch/ocrsearch/indexer"
	"github.com/ocrsearch/ocrsearch/internal/probe"
)

// Request says what a run of a plan is to bring back.
type Request struct {
	Filters Filters
	// First is how many hits are kept, in the Order. A nil Order is by relevance.
	First int
	Order Order
	// Matches keeps each hit's Found, and counts the variants.
	Matches       bool
	Facets, Dates bool
}

// Result is the first hits, in order, and counts over all of them.
type Result struct {
	Hits []*Hit
	Counts
}

// Run scans the index once.
func (p *Plan) Run(ctx context.Context, request Request) (*Result, error) {
	kept, reranks := request.First, p.question != nil && request.Order == nil && request.First > 0
	if reranks {
		kept = max(kept, rerankDepth)
	}
	if request.Order == nil {
		request.Order = ByRelevance
	}
	var tallies []*tally
	err := scan(ctx, p.index.Engine, probe.All(p.probe, request.Filters.probe(request.Facets)), func() indexer.Visit {
		t := &tally{plan: p, request: &request, top: top{n: kept, order: request.Order}}
		tallies = append(tallies, t)
		return t.visit
	})
	if err != nil {
		return nil, err
	}
	all := tallies[0]
	for _, t := range tallies[1:] {
		all.merge(&t.Counts)
		all.top.add(t.top.hits...)
	}
	all.top.cut()
	if reranks {
		err = p.rerank(ctx, all.top.hits)
	} else if len(p.Terms) == 1 && p.question == nil {
		for _, hit := range all.top.hits {
			hit.Score *= p.collection.rarity(all.Total)
		}
	}
	return &Result{all.top.hits[:min(request.First, len(all.top.hits))], all.Counts}, err
}

// tally is one goroutine's share of a run. The fields after top are reused from body to body.
type tally struct {
	plan    *Plan
	request *Request
	Counts
	top top

	body    body
	hit     Hit
	found   []Found
	scratch questionScratch
}

func (t *tally) visit(key int64, data []byte) error {
	b, request := &t.body, t.request
	if err := b.parse(data); err != nil {
		return err
	}
	passes, stoppedBy := request.Filters.test(b)
	if !passes && (stoppedBy == "" || !request.Facets) {
		return nil
	}
	t.hit = Hit{Key: key, ID: b.id, date: b.date, title: b.title}
	if !t.judge(passes && request.Matches) {
		return nil
	}
	if request.Facets {
		t.addFields(b, stoppedBy)
	}
	if !passes {
		return nil
	}
	if t.Total++; t.hit.Guessed {
		t.Missed++
	}
	if request.Dates {
		t.addDate(b.date, 1)
	}
	if t.top.admits(&t.hit) {
		t.keep()
	}
	return nil
}

// judge reports whether the body is a hit, and fills in its score.
func (t *tally) judge(countVariants bool) bool {
	if q := t.plan.question; q != nil {
		return q.judge(&t.body, &t.hit, &t.scratch, false)
	}
	o := t.try(false)
	if countVariants {
		t.addVariants(t.hit.Key, t.found)
	}
	if o.holds && t.plan.narrowed {
		o = t.try(true)
	}
	t.hit.Probability, t.hit.Guessed = o.probability, !o.exact
	for term, places := range byTerm(t.found) {
		t.hit.Score += term.Weight * t.plan.collection.strength(expectedCount(places), t.body.length())
	}
	return o.holds
}

func (t *tally) try(narrowed bool) outcome {
	trial := trial{body: &t.body, narrowed: narrowed, found: t.found[:0]}
	o := trial.test(&t.plan.root)
	t.found = trial.found
	return o
}

func (t *tally) keep() {
	hit := t.hit
	hit.ID, hit.title = strings.Clone(hit.ID), strings.Clone(hit.title)
	if t.request.Matches && len(t.found) > 0 {
		hit.Found = slices.Clone(t.found)
		hit.originalSum, hit.correctedSum = maphash.String(sumSeed, t.body.original.Text), maphash.String(sumSeed, t.body.corrected.Text)
	}
	t.top.add(&hit)
}
