package opensearch

import (
	"slices"

	"github.com/ocrsearch/ocrsearch/indexer"
	"github.com/ocrsearch/ocrsearch/internal/probe"
)

const (
	// defaultClauseLimit is a little under the 1,024 of indices.query.bool.max_clause_count, which
	// counts the leaves of a whole query. It is halved each time a cluster refuses it.
	defaultClauseLimit = 1000
	leastClauseLimit   = 4
	// termsLimit is far under the 65,536 of index.max_terms_count. A terms query is one clause.
	termsLimit = 4096
)

// query is the part of OpenSearch's query language that probes need.
type query struct {
	Term      *tokenIs   `json:"term,omitempty"`
	Terms     *oneOf     `json:"terms,omitempty"`
	Range     *keyRange  `json:"range,omitempty"`
	Bool      *boolQuery `json:"bool,omitempty"`
	MatchNone *struct{}  `json:"match_none,omitempty"`
}

type tokenIs struct {
	Token string `json:"tokens"`
}

type oneOf struct {
	Tokens []string `json:"tokens,omitempty"`
	Keys   []int64  `json:"key,omitempty"`
}

type keyRange struct {
	Key struct {
		Above int64 `json:"gt"`
	} `json:"key"`
}

type boolQuery struct {
	Filter []query `json:"filter,omitempty"`
	Should []query `json:"should,omitempty"`
}

func allOf(parts ...query) query { return query{Bool: &boolQuery{Filter: parts}} }
func anyOf(parts ...query) query { return query{Bool: &boolQuery{Should: parts}} }
func keysIn(keys ...int64) query { return query{Terms: &oneOf{Keys: keys}} }

func newQuery(p indexer.Probe) query {
	var parts []query
	var tokens []string
	for _, part := range p.Parts {
		if p.Op == probe.OpAny && part.Op == probe.OpToken {
			tokens = append(tokens, part.Token)
		} else {
			parts = append(parts, newQuery(part))
		}
	}
	for some := range slices.Chunk(tokens, termsLimit) {
		parts = append(parts, query{Terms: &oneOf{Tokens: some}})
	}
	switch {
	case p.Op == probe.OpToken:
		return query{Term: &tokenIs{p.Token}}
	case p.Op == probe.OpEverything, p.Op == probe.OpAll && len(parts) == 0:
		return query{Range: &keyRange{}} // above 0, which leaves the mark out
	case len(parts) == 0:
		return query{MatchNone: &struct{}{}}
	case len(parts) == 1:
		return parts[0]
	case p.Op == probe.OpAll:
		return allOf(parts...)
	}
	return anyOf(parts...)
}

func (q query) clauses() int {
	if q.Bool == nil {
		return 1
	}
	count := 0
	for _, part := range q.parts() {
		count += part.clauses()
	}
	return count
}

func (q query) parts() []query {
	if len(q.Bool.Filter) > 0 {
		return q.Bool.Filter
	}
	return q.Bool.Should
}

// pieces cuts a bool query into ones that are joined as its parts were. Each has at most limit
// clauses, or is a single part; those too large come first.
func (q query) pieces(limit int) []query {
	join := anyOf
	if len(q.Bool.Filter) > 0 {
		join = allOf
	}
	var large, fitting, pending []query
	size := 0
	for _, part := range q.parts() {
		clauses := part.clauses()
		if clauses > limit {
			large = append(large, part)
			continue
		}
		if size+clauses > limit {
			fitting, pending, size = append(fitting, join(pending...)), nil, 0
		}
		pending, size = append(pending, part), size+clauses
	}
	if len(pending) > 0 {
		fitting = append(fitting, join(pending...))
	}
	return append(large, fitting...)
}
