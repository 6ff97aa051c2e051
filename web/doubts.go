package web

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"time"
	"unicode/utf16"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/correction"
	"github.com/ocrsearch/ocrsearch/ocr"
)

const (
	// maxChoices is how many digit keys there are.
	maxChoices = 9
	// suggestionPatience is how long the editor waits for a corrector that is still learning the archive.
	suggestionPatience = 4 * time.Second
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

// changesOf lists what a corrector would change and what it only suggests, in the order of the text.
func changesOf(result correction.Result) []correction.Change {
	changes := slices.Concat(result.Changes, result.Suggestions)
	slices.SortStableFunc(changes, func(a, b correction.Change) int { return a.Start - b.Start })
	return changes
}

// suggestionsSoon reports false if they are not ready: staff can edit without them.
func (s *Server) suggestionsSoon(c *request, id string) ([]correction.Change, bool, error) {
	ctx, cancel := context.WithTimeout(c.ctx, suggestionPatience)
	defer cancel()
	result, err := s.archive.SuggestCorrections(ctx, id)
	if errors.Is(err, context.DeadlineExceeded) && c.ctx.Err() == nil {
		return nil, false, nil
	}
	return changesOf(result), true, err
}

// doubtsIn places the changes that lie within a line in what the line reads now.
func doubtsIn(record *ocrsearch.Record, line ocr.Span, changes []correction.Change) []doubt {
	var doubts []doubt
	start, taken := record.CorrectedSpan(line).Start, line.Start
	units := func(text string) int { return len(utf16.Encode([]rune(text))) }
	first, _ := slices.BinarySearchFunc(changes, line.Start, func(c correction.Change, at int) int { return c.Start - at })
	for _, change := range changes[first:] {
		if change.Start > line.End {
			break
		}
		if change.Start < taken || change.End > line.End || checkSpan(record.Text, change.Span) != nil || reads(record, change.Span) != change.From {
			continue
		}
		taken = change.End
		d := doubt{Start: units(record.Corrected[start:record.CorrectedSpan(change.Span).Start]), Read: change.From}
		d.End = d.Start + units(change.From)
		d.Choices = []choice{{1, change.To, string(change.Method), change.Confidence}}
		for _, other := range change.Alternatives {
			if other.Text != change.From && other.Text != change.To && len(d.Choices) < maxChoices {
				d.Choices = append(d.Choices, choice{len(d.Choices) + 1, other.Text, "", other.Confidence})
			}
		}
		doubts = append(doubts, d)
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
