package ocrsearch

import (
	"cmp"
	"context"
	"slices"
	"sort"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/query"
	"github.com/ocrsearch/ocrsearch/internal/search"
	"github.com/ocrsearch/ocrsearch/internal/text"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// matchPlace is a match traced from folded text back to the document's own characters.
type matchPlace struct {
	match.Match
	term *search.Term
	// field is as in Match, and span is in its value or in the OCR.
	field string
	span  ocr.Span
	// read is the text that matched. corrected is its span, if that was in the corrected text.
	read      string
	corrected ocr.Span
}

// placeMatches puts the matches in order, the text's first. A term found at one place in both the
// original and the corrected text is given once. saw, if set, is asked whether each text is still
// the one that was searched; current is false if one is not.
func placeMatches(record *Record, found []search.Found, saw func(search.Place, string) bool) (places []matchPlace, current bool) {
	var folds [search.InField + 1]text.Folded
	for _, f := range found {
		source, field := sourceOf(record, f)
		folded := &folds[f.Place]
		if folded.Text == "" || f.Place == search.InField {
			if *folded = text.FoldWithOffsets(source); saw != nil && !saw(f.Place, folded.Text) {
				return nil, false
			}
		}
		for _, m := range f.Matches {
			span := folded.Original(m.Start, m.End)
			place := matchPlace{Match: m, term: f.Term, field: field, span: span, read: source[span.Start:span.End]}
			if f.Place == search.InCorrected {
				place.span, place.corrected = record.OriginalSpan(span), span
			}
			places = append(places, place)
		}
	}
	slices.SortStableFunc(places, func(a, b matchPlace) int {
		return cmp.Or(strings.Compare(a.field, b.field), a.span.Start-b.span.Start, b.span.End-a.span.End)
	})
	if folds[search.InText].Text != "" && folds[search.InCorrected].Text != "" {
		places = mergeReadings(places)
	}
	return places, true
}

func sourceOf(record *Record, f search.Found) (source, field string) {
	switch f.Place {
	case search.InCorrected:
		return record.Corrected, ""
	case search.InTitle:
		return record.Title, query.FieldTitle
	case search.InField:
		return record.Meta[f.Field], f.Field
	}
	return record.Text, ""
}

func (p *matchPlace) inCorrected() bool { return p.corrected != ocr.Span{} }

// mergeReadings keeps the likelier of two readings of one place, or the corrected one of two equals.
func mergeReadings(places []matchPlace) (merged []matchPlace) {
	latest := map[*search.Term]int{}
	for _, p := range places {
		at, seen := latest[p.term]
		if !seen || p.field != "" || merged[at].inCorrected() == p.inCorrected() || !merged[at].span.Overlaps(p.span) {
			latest[p.term], merged = len(merged), append(merged, p)
		} else if other := &merged[at]; p.Probability > other.Probability || p.Probability == other.Probability && p.inCorrected() {
			*other = p
		}
	}
	return merged
}

func describeMatches(ctx context.Context, record *Record, places []matchPlace) ([]Match, error) {
	matches, pages := make([]Match, len(places)), pageStarts(&record.Document)
	for i := 0; i < len(places) && ctx.Err() == nil; i++ {
		matches[i] = places[i].describe(record, pages)
	}
	return matches, ctx.Err()
}

func (p *matchPlace) describe(record *Record, pageStarts []int) Match {
	m := Match{Term: p.term.Typed, Text: p.read, Probability: rounded(p.Probability), Field: p.field, Span: p.span}
	if p.Source != match.Literal {
		m.Variant = search.VariantName(p.Variant, m.Term)
		m.Reason = newReason(p.term.Reason(p.Match), m.Term, m.Text)
	}
	if p.field != "" {
		return m
	}
	if record.Corrected != record.Text {
		m.Corrected = new(p.inCorrectedText(record))
	}
	m.Page, m.Boxes = max(1, sort.SearchInts(pageStarts, p.span.Start+1)), boxesOf(&record.Document, p.span)
	return m
}

func (p *matchPlace) inCorrectedText(record *Record) ocr.Span {
	if p.inCorrected() {
		return p.corrected
	}
	return record.CorrectedSpan(p.span)
}
