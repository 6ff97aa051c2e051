package web

import (
	"maps"
	"slices"

	"github.com/ocrsearch/ocrsearch"
)

// refinement is the column beside the results: the dates, the facets, and the filters in force.
type refinement struct {
	Chart    *chart
	From, To string
	// DateFields is the rest of the search, for the form of dates to keep.
	DateFields []fact
	Groups     []facetView
	// Filters each link to the search without that filter.
	Filters []link
}

type facetView struct {
	Field  string
	Values []facetLink
	More   int
}

type facetLink struct {
	ocrsearch.FacetValue
	Label, Toggle string
}

// chart is a histogram in a box that is barWidth wide for each bar, and chartHeight high.
type chart struct {
	Width       int
	Bars        []bar
	First, Last string
	Undated     int
}

type bar struct {
	ocrsearch.DateBar
	X, Y, Height int
	Path         string
}

const (
	barWidth, chartHeight = 10, 100
	// leastBars keeps one or two bars from filling the chart like a wall.
	leastBars = 6
)

func newRefinement(c *request, first address, asked ocrsearch.SearchRequest, result *ocrsearch.SearchResult) refinement {
	undated := first.without("from", "to")
	r := refinement{From: asked.From, To: asked.To, DateFields: hiddenFields(undated), Chart: newChart(first, result.Histogram)}
	if asked.From != "" || asked.To != "" {
		text := asked.From + " – " + asked.To
		if asked.From == asked.To {
			text = asked.From
		}
		r.Filters = append(r.Filters, link{Text: c.say("refine.filter", c.say("refine.date"), text), Path: undated.String()})
	}
	for _, field := range slices.Sorted(maps.Keys(asked.Filters)) {
		for _, value := range asked.Filters[field] {
			r.Filters = append(r.Filters, link{Text: c.say("refine.filter", c.fieldName(field), c.fieldValue(field, value)), Path: first.toggled(filterPrefix+field, value).String()})
		}
	}
	for _, facet := range result.Facets {
		group := facetView{Field: c.fieldName(facet.Field), More: facet.More}
		for _, value := range facet.Values {
			group.Values = append(group.Values, facetLink{value, c.fieldValue(facet.Field, value.Value), first.toggled(filterPrefix+facet.Field, value.Value).String()})
		}
		r.Groups = append(r.Groups, group)
	}
	return r
}

// fieldName translates the names that catalogues commonly give their fields.
func (c *request) fieldName(field string) string {
	if key := "field." + field; c.server.site.messages.Has(key) {
		return c.say(key)
	}
	return field
}

// fieldValue names the language that a tag stands for, and leaves any other value as it is.
func (c *request) fieldValue(field, value string) string {
	if key := "language." + value; field == "language" && c.server.site.messages.Has(key) {
		return c.say(key)
	}
	return value
}

func newChart(first address, histogram *ocrsearch.Histogram) *chart {
	if histogram == nil || len(histogram.Bars) == 0 {
		return nil
	}
	bars, tallest := histogram.Bars, 1
	for _, b := range bars {
		tallest = max(tallest, b.Count)
	}
	c := &chart{Width: barWidth * max(leastBars, len(bars)), First: bars[0].Label, Last: bars[len(bars)-1].Label, Undated: histogram.Undated}
	margin := (c.Width - barWidth*len(bars)) / 2
	for i, b := range bars {
		if b.Count > 0 {
			height := max(3, chartHeight*b.Count/tallest)
			c.Bars = append(c.Bars, bar{b, margin + i*barWidth, chartHeight - height, height, first.with("from", b.From).with("to", b.To).String()})
		}
	}
	return c
}
