package search

import (
	"cmp"
	"slices"

	"github.com/ocrsearch/ocrsearch/internal/probe"
	"github.com/ocrsearch/ocrsearch/internal/query"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

// Filters narrow a search from outside its query. The zero Filters lets everything through.
type Filters struct {
	Period query.Period
	// Values lists, by query.FieldName, the whole values that a field may have.
	Values map[string][]string
	// Within, if set, is asked about each id.
	Within func(id string) bool
}

// Allow adds a value that a field may have.
func (f *Filters) Allow(name, value string) {
	if f.Values == nil {
		f.Values = map[string][]string{}
	}
	// No field has a name of punctuation alone, and none has this key.
	key := cmp.Or(query.FieldName(name), "?")
	f.Values[key] = append(f.Values[key], value)
}

// probe leaves the values out when facets are counted, as a facet counts past its own filter.
func (f *Filters) probe(facets bool) probe.Probe {
	var parts []probe.Probe
	if f.Period != (query.Period{}) {
		parts = append(parts, periodProbe(f.Period))
	}
	for key, values := range f.Values {
		if facets {
			break
		}
		var choices []probe.Probe
		for _, value := range values {
			choices = append(choices, probe.Token(valueToken(key, text.Fold(value))))
		}
		parts = append(parts, probe.Any(choices...))
	}
	return probe.All(parts...)
}

// test says whether a document passes. If one field's filter alone stops it, that field is named.
func (f *Filters) test(b *body) (passes bool, stoppedBy string) {
	if f.Period != (query.Period{}) && !f.Period.Holds(b.date) || f.Within != nil && !f.Within(b.id) {
		return false, ""
	}
	for key, values := range f.Values {
		if hasValue(b, key, values) {
			continue
		} else if stoppedBy != "" {
			return false, ""
		}
		stoppedBy = key
	}
	return stoppedBy == "", stoppedBy
}

func hasValue(b *body, key string, values []string) bool {
	for f := range b.fields.all() {
		if f.key == key && slices.Contains(values, f.value) {
			return true
		}
	}
	return false
}
