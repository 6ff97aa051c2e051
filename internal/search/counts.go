package search

import (
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/query"
)

// MaxFacetValue is the longest value that is counted, in bytes. Longer ones are prose.
const MaxFacetValue = 200

// Counts are taken over all the hits of a search.
type Counts struct {
	Total int
	// Missed is how many of them exact search would not have found.
	Missed   int
	Variants map[Variant]*VariantCount
	// Fields, by query.FieldName, and Dates are counted on request.
	Fields map[string]*FieldCounts
	Dates  map[query.Period]int
}

// Variant is a folded variant of a term.
type Variant struct {
	Term *Term
	Text string
}

// VariantCount is the number of hits that hold a variant, and the probability of its best match.
type VariantCount struct {
	Hits        int
	Probability float64
	// lastKey keeps a document from being counted twice.
	lastKey int64
}

// FieldCounts is the number of hits with each value of a field.
type FieldCounts struct {
	// Name is the first in order of the ways that the hits write it.
	Name   string
	Values map[string]*int
}

func (c *Counts) variant(v Variant) *VariantCount {
	count := c.Variants[v]
	if count == nil {
		if c.Variants == nil {
			c.Variants = map[Variant]*VariantCount{}
		}
		count = new(VariantCount)
		c.Variants[v] = count
	}
	return count
}

func (c *Counts) addVariants(key int64, found []Found) {
	for _, f := range found {
		for _, m := range f.Matches {
			if m.Source == match.Literal {
				continue
			}
			count := c.variant(Variant{f.Term, m.Variant})
			if count.Probability = max(count.Probability, m.Probability); count.lastKey != key {
				count.Hits, count.lastKey = count.Hits+1, key
			}
		}
	}
}

// addValue copies the strings that it keeps. The counts are pointers so that a map's key is never
// written again with a string that belongs to the engine.
func (c *Counts) addValue(key, name, value string, hits int) {
	counts := c.Fields[key]
	if counts == nil {
		if c.Fields == nil {
			c.Fields = map[string]*FieldCounts{}
		}
		counts = &FieldCounts{Name: strings.Clone(name), Values: map[string]*int{}}
		c.Fields[strings.Clone(key)] = counts
	} else if name < counts.Name {
		counts.Name = strings.Clone(name)
	}
	count := counts.Values[value]
	if count == nil {
		count = new(int)
		counts.Values[strings.Clone(value)] = count
	}
	*count += hits
}

// addFields counts a document's values: all of them, or those of one field.
func (c *Counts) addFields(b *body, only string) {
	for f := range b.fields.all() {
		if len(f.value) <= MaxFacetValue && (only == "" || f.key == only) {
			c.addValue(f.key, f.name, f.value, 1)
		}
	}
}

func (c *Counts) addDate(date query.Period, hits int) {
	if c.Dates == nil {
		c.Dates = map[query.Period]int{}
	}
	c.Dates[date] += hits
}

func (c *Counts) merge(other *Counts) {
	c.Total, c.Missed = c.Total+other.Total, c.Missed+other.Missed
	for v, theirs := range other.Variants {
		ours := c.variant(v)
		ours.Hits, ours.Probability = ours.Hits+theirs.Hits, max(ours.Probability, theirs.Probability)
	}
	for key, counts := range other.Fields {
		for value, hits := range counts.Values {
			c.addValue(key, counts.Name, value, *hits)
		}
	}
	for date, hits := range other.Dates {
		c.addDate(date, hits)
	}
}
