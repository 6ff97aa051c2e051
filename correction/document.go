package correction

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// checked gives a document a text if it has only candidates, and makes sure that the two line up.
func checked(document ocr.Document) (ocr.Document, error) {
	if len(document.Candidates) == 0 {
		document.Scores, document.Unranked = nil, false
		return document, nil
	}
	if document.Text == "" {
		var first strings.Builder
		for _, candidates := range document.Candidates {
			r, _ := utf8.DecodeRuneInString(strings.TrimSpace(candidates))
			first.WriteRune(r)
		}
		document.Text = first.String()
	}
	fail := func(format string, args ...any) (ocr.Document, error) {
		return document, fmt.Errorf("document %q: %w: %s", document.ID, ErrCandidates, fmt.Sprintf(format, args...))
	}
	if characters := countCharacters(document.Text); characters != len(document.Candidates) {
		return fail("%d strings of candidates for %d characters; give one for each character that is not white space",
			len(document.Candidates), characters)
	}
	if len(document.Scores) > 0 && len(document.Scores) != len(document.Candidates) {
		return fail("%d lists of scores for %d strings of candidates; give one for each", len(document.Scores), len(document.Candidates))
	}
	for i, scores := range document.Scores {
		if n := utf8.RuneCountInString(document.Candidates[i]); len(scores) > 0 && len(scores) != n {
			return fail("character %d has %d candidates but %d scores; give one for each", i+1, n, len(scores))
		}
		if slices.ContainsFunc(scores, func(score float32) bool { return !(score >= 0 && score <= 1.001) }) {
			return fail("character %d has a score outside 0 to 1; give probabilities", i+1)
		}
	}
	return document, nil
}

func countCharacters(s string) (n int) {
	for _, r := range s {
		if !unicode.IsSpace(r) {
			n++
		}
	}
	return n
}

// spansOf gives the place of each character that is not white space.
func spansOf(s string) []ocr.Span {
	spans := make([]ocr.Span, 0, len(s)/3)
	for at := 0; at < len(s); {
		r, size := utf8.DecodeRuneInString(s[at:])
		if !unicode.IsSpace(r) {
			spans = append(spans, ocr.Span{Start: at, End: at + size})
		}
		at += size
	}
	return spans
}

func runeAt(s string, span ocr.Span) rune {
	r, _ := utf8.DecodeRuneInString(s[span.Start:])
	return r
}

// apply makes changes, which are in order and do not overlap.
func apply(s string, changes []Change) string {
	var b strings.Builder
	at := 0
	for _, change := range changes {
		b.WriteString(s[at:change.Start])
		b.WriteString(change.To)
		at = change.End
	}
	b.WriteString(s[at:])
	return b.String()
}

// rounded keeps the digits of a probability that mean something.
func rounded(p float64) float64 { return math.Round(min(p, 1)*1e4) / 1e4 }
