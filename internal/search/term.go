package search

import (
	"context"
	"iter"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/probe"
	"github.com/ocrsearch/ocrsearch/internal/query"
)

// A match in the title counts as this many in the text.
const titleWeight = 2

// Term is one of a query's terms.
type Term struct {
	// Typed is the term as the query has it.
	Typed string
	// Weight is its rarity, where there are other terms to weigh it against.
	Weight float64
	*match.Term

	field    string
	matching Matching
}

// Place is the part of a document that a match is in.
type Place uint8

// The places. A match's offsets are into the folded text of its place.
const (
	InText Place = iota
	InCorrected
	InTitle
	InField
)

// Found is what one place of a document has of one term.
type Found struct {
	Term  *Term
	Place Place
	// Field is the field's name as the document has it, for InField.
	Field string
	match.Result
}

func (x Index) compileTerm(ctx context.Context, typed, field string, matching Matching) (_ *Term, err error) {
	t := &Term{Typed: typed, Weight: 1, field: field, matching: matching}
	options := match.Options{Mode: matching.Mode, Threshold: matching.Threshold, Decisions: x.Decisions, Sample: x.sample}
	// Metadata is typed or checked by people, so there is nothing to guess.
	if t.inMetadata() {
		options.Mode = match.Exact
	}
	t.Term, err = match.Compile(ctx, x.Model, typed, options)
	return t, err
}

func (t *Term) inMetadata() bool {
	return t.field != "" && t.field != query.FieldText && t.field != query.FieldTitle
}

func (t *Term) probe() probe.Probe {
	if t.inMetadata() {
		return inField(t.field, t.Probe())
	}
	return t.Probe()
}

func (t *Term) exactProbe() probe.Probe {
	if t.inMetadata() {
		return t.probe()
	}
	return t.ExactProbe()
}

// find appends what each place of a document has of the term; if narrowed, less what is switched off.
func (t *Term) find(found []Found, b *body, narrowed bool) []Found {
	look := func(page match.Page, place Place, name string) {
		if page.Text == "" {
			return
		}
		result := t.Find(page)
		if narrowed {
			result = t.matching.narrow(result)
		}
		if len(result.Matches) > 0 {
			found = append(found, Found{t, place, strings.Clone(name), result})
		}
	}
	if t.inMetadata() {
		for f := range b.fields.all() {
			if f.key == t.field {
				look(match.Page{Text: f.folded}, InField, f.name)
			}
		}
		return found
	}
	if t.field != query.FieldTitle {
		look(b.original, InText, "")
		look(b.corrected, InCorrected, "")
	}
	if t.field != query.FieldText {
		look(match.Page{Text: b.title}, InTitle, "")
	}
	return found
}

// expectedCount is how often a document has one term. The original and the corrected text are two
// readings of the same print, so only the higher of them counts.
func expectedCount(found []Found) float64 {
	inText, elsewhere := 0.0, 0.0
	for _, f := range found {
		switch f.Place {
		case InText, InCorrected:
			inText = max(inText, f.Expected)
		case InTitle:
			elsewhere += titleWeight * f.Expected
		default:
			elsewhere += f.Expected
		}
	}
	return inText + elsewhere
}

// byTerm gives each term's run of places.
func byTerm(found []Found) iter.Seq2[*Term, []Found] {
	return func(yield func(*Term, []Found) bool) {
		for start, end := 0, 0; start < len(found); start = end {
			for end < len(found) && found[end].Term == found[start].Term {
				end++
			}
			if !yield(found[start].Term, found[start:end]) {
				return
			}
		}
	}
}
