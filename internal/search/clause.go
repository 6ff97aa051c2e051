package search

import (
	"slices"

	"github.com/ocrsearch/ocrsearch/internal/probe"
	"github.com/ocrsearch/ocrsearch/internal/query"
)

// clause is a query.Node, ready to be tested.
type clause struct {
	kind query.Kind
	term *Term
	// field and value are those of an Equals; the value is folded unless it is an id.
	field, value string
	period       query.Period
	parts        []clause
}

// outcome is how a document meets a clause.
type outcome struct {
	holds bool
	// exact says that it would hold in exact mode.
	exact       bool
	probability float64
}

func certain(holds bool) outcome { return outcome{holds, holds, 1} }

func (c *clause) probe() probe.Probe {
	switch c.kind {
	case query.Term:
		return c.term.probe()
	case query.Dated:
		return periodProbe(c.period)
	case query.Equals:
		if c.field != query.FieldTitle {
			return probe.Token(valueToken(c.field, c.value))
		} else if c.term != nil {
			return c.term.probe()
		}
	case query.And, query.Or:
		parts := make([]probe.Probe, len(c.parts))
		for i := range c.parts {
			parts[i] = c.parts[i].probe()
		}
		if c.kind == query.And {
			return probe.All(parts...)
		}
		return probe.Any(parts...)
	}
	return probe.Everything()
}

// trial tests one document against clauses, and gathers the matches of those that hold.
type trial struct {
	body     *body
	narrowed bool
	found    []Found
}

func (t *trial) test(c *clause) outcome {
	before := len(t.found)
	var o outcome
	switch c.kind {
	case query.Term:
		o = t.testTerm(c.term)
	case query.Equals:
		o = certain(t.equals(c.field, c.value))
	case query.Dated:
		o = certain(c.period.Holds(t.body.date))
	case query.Not:
		inner := t.test(&c.parts[0])
		o, t.found = outcome{!inner.holds, !inner.exact, 1}, t.found[:before]
	case query.And:
		o = certain(true)
		for i := 0; i < len(c.parts) && (o.holds || o.exact); i++ {
			part := t.test(&c.parts[i])
			o = outcome{o.holds && part.holds, o.exact && part.exact, o.probability * part.probability}
		}
	case query.Or:
		for i := range c.parts {
			part := t.test(&c.parts[i])
			if o.exact = o.exact || part.exact; part.holds {
				o.holds, o.probability = true, 1-(1-o.probability)*(1-part.probability)
			}
		}
	}
	if !o.holds {
		t.found = t.found[:before]
	}
	return o
}

func (t *trial) testTerm(term *Term) (o outcome) {
	before := len(t.found)
	t.found = term.find(t.found, t.body, t.narrowed)
	for _, f := range t.found[before:] {
		o = outcome{true, o.exact || f.Exact, max(o.probability, f.Probability)}
	}
	if slices.ContainsFunc(t.found[:before], func(f Found) bool { return f.Term == term }) {
		t.found = t.found[:before]
	}
	return o
}

func (t *trial) equals(key, value string) bool {
	switch key {
	case query.FieldID:
		return t.body.id == value
	case query.FieldTitle:
		return t.body.title == value
	}
	for f := range t.body.fields.all() {
		if f.key == key && f.folded == value {
			return true
		}
	}
	return false
}
