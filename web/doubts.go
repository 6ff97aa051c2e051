package web

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"slices"
	"sync"
	"time"
	"unicode"
	"unicode/utf16"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/correction"
	"github.com/ocrsearch/ocrsearch/ocr"
)

const (
	// maxChoices is how many digit keys there are.
	maxChoices = 9
	// suggestionPatience is how long the editor waits for a corrector that is still learning the archive.
	suggestionPatience = 3 * time.Second
)

// doubt is a stretch of a line that may be misread. Start and End count UTF-16 units, as a browser does.
type doubt struct {
	Start, End int
	Read       string
	Choices    []choice
}

type choice struct {
	Key          int
	Text, Method string
	Confidence   float64
}

// suspect is a span of the OCR that a corrector would change, with each method's readings of it.
type suspect struct {
	ocr.Span
	choices []choice
}

// suspectsIn asks three methods about a sheet, and reports false if one is still learning the
// archive: staff can edit without it. auto and the fallback say what is doubtful. Viterbi, which on
// running text would change far too much, only adds its reading where they doubt.
func (s *Server) suspectsIn(c *request, record *ocrsearch.Record, span ocr.Span) (suspects []suspect, ready bool, err error) {
	ctx, cancel := context.WithTimeout(c.ctx, suggestionPatience)
	defer cancel()
	methods := []correction.Method{correction.Auto, correction.Suggest, correction.Viterbi}
	results, errs := make([]correction.Result, len(methods)), make([]error, len(methods))
	part := excerpt(&record.Document, span)
	var asking sync.WaitGroup
	for i, method := range methods {
		asking.Go(func() { results[i], errs[i] = s.archive.CorrectText(ctx, part, method) })
	}
	asking.Wait()
	ready = true
	for i, method := range methods {
		if errors.Is(errs[i], context.DeadlineExceeded) && c.ctx.Err() == nil {
			ready = false
		} else if errs[i] != nil && !errors.Is(errs[i], ocrsearch.ErrInvalid) { // candidates that do not line up give no suggestions
			return nil, false, errs[i]
		}
		for _, change := range slices.Concat(results[i].Changes, results[i].Suggestions) {
			change.Span = ocr.Span{Start: span.Start + change.Start, End: span.Start + change.End}
			suspects = addReadings(suspects, change, method != correction.Viterbi)
		}
	}
	return suspects, ready, nil
}

// addReadings keeps the suspects in the order of the text.
func addReadings(suspects []suspect, change correction.Change, mayAccuse bool) []suspect {
	i, known := slices.BinarySearchFunc(suspects, change.Span, func(s suspect, span ocr.Span) int {
		return cmp.Or(s.Start-span.Start, s.End-span.End)
	})
	readings := []correction.Alternative{{Text: change.To, Confidence: change.Confidence}}
	if !known {
		if !mayAccuse {
			return suspects
		}
		suspects, readings = slices.Insert(suspects, i, suspect{Span: change.Span}), append(readings, change.Alternatives...)
	}
	choices := suspects[i].choices
	for _, reading := range readings {
		if same := slices.IndexFunc(choices, func(c choice) bool { return c.Text == reading.Text }); same >= 0 {
			choices[same].Method += " " + string(change.Method)
		} else if reading.Text != change.From && len(choices) < maxChoices {
			choices = append(choices, choice{len(choices) + 1, reading.Text, string(change.Method), reading.Confidence})
		}
	}
	suspects[i].choices = choices
	return suspects
}

// excerpt is a span of a document with its candidates, so that a volume is not corrected whole for one page.
func excerpt(document *ocr.Document, span ocr.Span) ocr.Document {
	positions := func(text string) (n int) {
		for _, r := range text {
			if !unicode.IsSpace(r) {
				n++
			}
		}
		return n
	}
	part := ocr.Document{ID: document.ID, Text: document.Text[span.Start:span.End], Unranked: document.Unranked}
	from := positions(document.Text[:span.Start])
	to := from + positions(part.Text)
	if to <= len(document.Candidates) {
		part.Candidates = document.Candidates[from:to]
	}
	if to <= len(document.Scores) {
		part.Scores = document.Scores[from:to]
	}
	return part
}

// doubtsIn places the suspects of a line in what the line reads now, less those corrected already.
func doubtsIn(record *ocrsearch.Record, line ocr.Span, suspects []suspect) []doubt {
	var doubts []doubt
	start, taken := record.CorrectedSpan(line).Start, line.Start
	units := func(text string) int { return len(utf16.Encode([]rune(text))) }
	first, _ := slices.BinarySearchFunc(suspects, line.Start, func(s suspect, at int) int { return s.Start - at })
	for _, s := range suspects[first:] {
		if s.Start > line.End {
			break
		}
		read := record.Text[s.Start:s.End]
		if s.Start < taken || s.End > line.End || isCorrected(record, s.Span) || reads(record, s.Span) != read {
			continue
		}
		at := units(record.Corrected[start:record.CorrectedSpan(s.Span).Start])
		doubts, taken = append(doubts, doubt{at, at + units(read), read, s.choices}), s.End
	}
	return doubts
}

func (s *Server) suggestionsAPI(c *request) error {
	result, err := s.archive.SuggestCorrections(c.ctx, c.id())
	if err != nil {
		return err
	}
	return c.json(http.StatusOK, result)
}
