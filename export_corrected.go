package ocrsearch

// Corrections are spans of the OCR, and so are pages, lines and words. To write the corrected text
// with its layout, each boundary is moved to where its place has gone. A corrected word keeps its
// box, and loses what the engine thought of it: confidence, alternatives and candidates.

import (
	"slices"
	"sort"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/ocr"
)

func withCorrections(record *Record) ocr.Document {
	document := record.Document
	if len(record.Corrections) == 0 {
		return document
	}
	mover := newSpanMover(record)
	document.Text, document.Pages = record.Corrected, slices.Clone(record.Pages)
	for i := range document.Pages {
		page, original := &document.Pages[i], record.Pages[i]
		page.Start, page.Lines = mover.start(original.Start), nil
		for _, line := range original.Lines {
			if line = mover.line(line); line.End > line.Start {
				page.Lines = append(page.Lines, line)
			}
		}
		page.End = mover.end(original.End)
	}
	document.Candidates, document.Scores = carriedOver(record, record.Candidates), carriedOver(record, record.Scores)
	return document
}

// spanMover moves boundaries, which must be given in the order of the text.
type spanMover struct {
	record *Record
	// starts has where each correction begins in the corrected text.
	starts  []int
	reached int
}

func newSpanMover(record *Record) *spanMover {
	mover, shift := &spanMover{record: record}, 0
	for _, c := range record.Corrections {
		mover.starts = append(mover.starts, c.Start+shift)
		shift += len(c.Text) - (c.End - c.Start)
	}
	return mover
}

// start and end take what was inserted at the boundary into the span. Between two spans that
// touch, it goes to the first.
func (m *spanMover) start(at int) int {
	return m.move(at, func(c Correction) bool { return c.Start >= at })
}

func (m *spanMover) end(at int) int {
	return m.move(at, func(c Correction) bool { return c.Start > at || c.Start == at && c.End > at })
}

func (m *spanMover) move(at int, comesLater func(Correction) bool) int {
	corrections := m.record.Corrections
	if last := sort.Search(len(corrections), func(i int) bool { return comesLater(corrections[i]) }) - 1; last >= 0 {
		c := corrections[last]
		if at >= c.End {
			at += m.starts[last] + len(c.Text) - c.End
		} else {
			// A correction of several words is shared out among them, character by character.
			characters := []rune(c.Text)
			share := len(characters) * utf8.RuneCountInString(m.record.Text[c.Start:at]) / utf8.RuneCountInString(m.record.Text[c.Start:c.End])
			at = m.starts[last] + len(string(characters[:share]))
		}
	}
	m.reached = max(m.reached, at)
	return m.reached
}

func (m *spanMover) line(original ocr.Line) ocr.Line {
	line := ocr.Line{Box: original.Box, Vertical: original.Vertical}
	line.Start = m.start(original.Start)
	for _, word := range original.Words {
		before := m.record.Text[word.Start:word.End]
		word.Span = m.trimmed(ocr.Span{Start: m.start(word.Start), End: m.end(word.End)})
		if m.record.Corrected[word.Start:word.End] != before {
			word.Confidence, word.Alternatives = 0, nil
		}
		if word.End > word.Start {
			line.Words = append(line.Words, word)
		}
	}
	line.End = m.end(original.End)
	return line
}

func (m *spanMover) trimmed(span ocr.Span) ocr.Span {
	rest := strings.TrimLeftFunc(m.record.Corrected[span.Start:span.End], unicode.IsSpace)
	start := span.End - len(rest)
	return ocr.Span{Start: start, End: start + len(strings.TrimRightFunc(rest, unicode.IsSpace))}
}

// carriedOver takes a list with an entry for each character that is not white space, and gives
// the same for the corrected text, with empty entries for what corrections wrote.
func carriedOver[T any](record *Record, entries []T) []T {
	count := func(s string) int { return utf8.RuneCountInString(strings.Join(strings.Fields(s), "")) }
	if len(entries) == 0 || len(entries) != count(record.Text) {
		return nil
	}
	var carried []T
	at := 0
	for _, c := range record.Corrections {
		kept := count(record.Text[at:c.Start])
		carried = append(append(carried, entries[:kept]...), make([]T, count(c.Text))...)
		entries, at = entries[kept+count(record.Text[c.Start:c.End]):], c.End
	}
	return append(carried, entries...)
}
