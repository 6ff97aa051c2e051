package ocrsearch

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/ocrsearch/ocrsearch/internal/query"
	"github.com/ocrsearch/ocrsearch/internal/search"
)

const (
	maxFacetValues = 20
	// maxFacets bounds the fields that are chosen when the request names none.
	maxFacets = 8
	maxBars   = 60
)

func listFacets(counted map[string]*search.FieldCounts, wanted []string, filters map[string][]string) (facets []Facet) {
	names, selected := map[string]string{}, map[string][]string{}
	for _, name := range slices.Sorted(maps.Keys(filters)) {
		for _, value := range filters[name] {
			if key, value := query.FieldName(name), strings.TrimSpace(value); value != "" {
				names[key], selected[key] = name, append(selected[key], value)
			}
		}
	}
	var keys []string
	for _, name := range wanted {
		if key := query.FieldName(name); !slices.Contains(keys, key) {
			keys, names[key] = append(keys, key), name
		}
	}
	if len(wanted) == 0 {
		keys = slices.AppendSeq(recurringFields(counted), maps.Keys(selected))
		slices.Sort(keys)
		keys = slices.Compact(keys)
	}
	for _, key := range keys {
		counts := cmp.Or(counted[key], &search.FieldCounts{Name: names[key]})
		facets = append(facets, newFacet(counts, selected[key]))
	}
	return facets
}

// recurringFields picks the fields that sort hits into groups. A shelf mark or a file name does not.
func recurringFields(counted map[string]*search.FieldCounts) []string {
	repeats := map[string]int{}
	for key, counts := range counted {
		for _, count := range counts.Values {
			if *count > 1 {
				repeats[key] += *count - 1
			}
		}
	}
	keys := slices.SortedFunc(maps.Keys(repeats), func(a, b string) int { return cmp.Or(repeats[b]-repeats[a], strings.Compare(a, b)) })
	return keys[:min(len(keys), maxFacets)]
}

// newFacet always lists the selected values, so that they can be taken off again.
func newFacet(counts *search.FieldCounts, selected []string) Facet {
	values := []FacetValue{}
	for value, count := range counts.Values {
		values = append(values, FacetValue{Value: value, Count: *count, Selected: slices.Contains(selected, value)})
	}
	for _, value := range slices.Compact(slices.Sorted(slices.Values(selected))) {
		if counts.Values[value] == nil {
			values = append(values, FacetValue{Value: value, Selected: true})
		}
	}
	slices.SortFunc(values, func(a, b FacetValue) int { return cmp.Or(b.Count-a.Count, strings.Compare(a.Value, b.Value)) })
	all, listed := len(values), 0
	values = slices.DeleteFunc(values, func(v FacetValue) bool {
		listed++
		return listed > maxFacetValues && !v.Selected
	})
	return Facet{Field: counts.Name, Values: values, More: all - len(values)}
}

// dateUnit is the width of a histogram's bars.
type dateUnit struct {
	name                string
	years, months, days int
	// layout is how an end of a bar is written.
	layout string
}

var dateUnits = []dateUnit{
	{"day", 0, 0, 1, "2006-01-02"},
	{"month", 0, 1, 0, "2006-01"},
	{"year", 1, 0, 0, "2006"},
	{"decade", 10, 0, 0, "2006"},
	{"century", 100, 0, 0, "2006"},
}

// start is the first day of the bar that a day, as YYYYMMDD, falls in.
func (u dateUnit) start(day int) time.Time {
	year, month := day/10000, time.Month(day/100%100)
	if u.years > 0 {
		year, month = year/u.years*u.years, time.January
	}
	if u.days == 0 {
		day = 1
	}
	return time.Date(year, month, day%100, 0, 0, 0, 0, time.UTC)
}

func newHistogram(dates map[query.Period]int) *Histogram {
	h := &Histogram{Unit: "year", Bars: []DateBar{}, Undated: dates[query.Period{}]}
	delete(dates, query.Period{})
	for i := 0; i < len(dateUnits) && len(dates) > 0; i++ {
		if bars, fits := dateUnits[i].bars(dates, i == len(dateUnits)-1); fits {
			h.Unit, h.Bars = dateUnits[i].name, bars
			break
		}
	}
	return h
}

// bars does not fit if there would be too many, or if some date is vaguer than a bar.
func (u dateUnit) bars(dates map[query.Period]int, anyNumber bool) (bars []DateBar, fits bool) {
	counts := map[time.Time]int{}
	for date, count := range dates {
		if !u.start(date.First).Equal(u.start(date.Last)) {
			return nil, false
		}
		counts[u.start(date.First)] += count
	}
	starts := slices.SortedFunc(maps.Keys(counts), time.Time.Compare)
	for start := starts[0]; !start.After(starts[len(starts)-1]); {
		if len(bars) == maxBars && !anyNumber {
			return nil, false
		}
		next := start.AddDate(u.years, u.months, u.days)
		bar := DateBar{From: start.Format(u.layout), To: next.AddDate(0, 0, -1).Format(u.layout), Count: counts[start]}
		if bar.Label = bar.From; bar.To != bar.From {
			bar.Label = fmt.Sprintf("%s–%s", bar.From, bar.To)
		}
		bars, start = append(bars, bar), next
	}
	return bars, true
}
