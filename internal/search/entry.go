// Package search answers a whole query. It joins the probes of the query's terms and filters into
// one, has the engine scan it once, and tests each body that comes back against the query. Nothing
// in a result depends on the engine, the order of a scan or the order of import.
package search

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/ocrsearch/ocrsearch/indexer"
	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/probe"
	"github.com/ocrsearch/ocrsearch/internal/query"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// EntryVersion changes whenever NewEntry would make another entry of the same document, so that
// older indexes are rebuilt.
const EntryVersion = 1

// NewEntry makes a document's entry in the index. corrected is empty, or is the document's text with
// its corrections put in.
//
// The text, the corrected text and the title give the matcher's tokens. The other tokens are
// "field:" for having a field, "field:token" for what its value holds, "field=value" for the whole
// value, and those of the date and the length.
func NewEntry(key int64, doc ocr.Document, corrected string) indexer.Entry {
	b := newBody(doc, corrected)
	others := slices.Concat(lengthTokens(b.length()), dateTokens(b.date))
	others = append(others, valueToken(query.FieldID, b.id))
	for f := range b.fields.all() {
		others = append(others, fieldToken(f.key, ""), valueToken(f.key, f.folded))
		for _, token := range (match.Page{Text: f.folded}).Tokens() {
			others = append(others, fieldToken(f.key, token))
		}
	}
	tokens := b.original.Tokens()
	if b.title != "" || b.corrected.Text != "" {
		tokens = distinct(slices.Concat(tokens, match.Page{Text: b.title}.Tokens(), b.corrected.Tokens()))
	}
	return indexer.Entry{Key: key, Tokens: append(tokens, distinct(others)...), Body: b.encode()}
}

func distinct(tokens []string) []string {
	slices.Sort(tokens)
	return slices.Compact(tokens)
}

// maxTokenPart cuts long names and values. A probe may let more through, so that loses nothing.
const maxTokenPart = 80

func tokenPart(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || unicode.IsControl(r) {
			return '_'
		}
		return r
	}, strings.ToValidUTF8(s[:min(len(s), maxTokenPart)], ""))
}

func fieldToken(key, token string) string { return tokenPart(key) + ":" + token }

func valueToken(key, value string) string { return tokenPart(key) + "=" + tokenPart(value) }

// inField turns a probe of the text into the same probe of a metadata field.
func inField(key string, p probe.Probe) probe.Probe {
	if p.Op == probe.OpToken {
		return probe.Token(fieldToken(key, p.Token))
	}
	p.Parts = slices.Clone(p.Parts)
	for i, part := range p.Parts {
		p.Parts[i] = inField(key, part)
	}
	return p
}

// lengthTokens has a token for each bit that is set in the length. Counting the entries with each
// then gives the total length, which BM25 needs, from any engine.
func lengthTokens(length int) (tokens []string) {
	for bit := range lengthBits {
		if length>>bit&1 == 1 {
			tokens = append(tokens, lengthToken(bit))
		}
	}
	return tokens
}

func lengthToken(bit int) string { return ":length" + strconv.Itoa(bit) }

// yearSpans are the runs of years that have a token, so that any period takes a few dozen at most.
var yearSpans = [...]int{1000, 100, 10, 1}

func yearsToken(year, span int) string {
	return ":years" + strconv.Itoa(year/span*span) + "+" + strconv.Itoa(span)
}

func monthToken(day int) string { return ":month" + strconv.Itoa(day/100) }

func dateTokens(date query.Period) (tokens []string) {
	if date == (query.Period{}) {
		return nil
	}
	for _, span := range yearSpans {
		tokens = append(tokens, yearsToken(date.First/10000, span))
	}
	return append(tokens, monthToken(date.First))
}

// periodProbe selects the entries whose dates begin in the period's years, or months if it has few.
func periodProbe(period query.Period) probe.Probe {
	var parts []probe.Probe
	year, last := period.First/10000, period.Last/10000
	if year == last {
		for month := period.First / 100; month <= period.Last/100; month++ {
			parts = append(parts, probe.Token(monthToken(month*100)))
		}
		return probe.Any(parts...)
	}
	for year <= last {
		fits := func(span int) bool { return year%span == 0 && year+span-1 <= last }
		span := yearSpans[slices.IndexFunc(yearSpans[:], fits)]
		parts = append(parts, probe.Token(yearsToken(year, span)))
		year += span
	}
	return probe.Any(parts...)
}
