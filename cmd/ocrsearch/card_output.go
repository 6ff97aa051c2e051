package main

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/correction/card"
)

// cardText prints cards for people.
type cardText struct{ w io.Writer }

func (cardText) Flush() error { return nil }
func (cardText) Close() error { return nil }

func (t cardText) Write(result card.Result) error {
	rows := [][]string{{"id", result.ID}}
	for _, item := range result.Items {
		row := []string{cmp.Or(string(item.Field), "unclassified"), item.Value}
		if item.Text != item.Value {
			row[1] += "  (read as " + item.Text + ")"
		}
		rows = append(rows, row)
		if why := item.Explanation; why != nil {
			rows = append(rows, []string{"", fmt.Sprintf("  %.2f %s: %s", item.Membership, why.Likelihood, why.Decision)})
			for _, firing := range why.Rules {
				rows = append(rows, []string{"", fmt.Sprintf("  %.2f %s: %s", firing.Strength, firing.Rule, firing.Says)})
			}
		}
	}
	return printTable(t.w, append(rows, nil))
}

// cardShelf stores cards in batches, so that memory does not grow with the input. A nil one stores nothing.
type cardShelf struct {
	archive  *ocrsearch.Archive
	author   string
	messages io.Writer
	waiting  []ocrsearch.StoredCard
	// size is about how many bytes the waiting cards take.
	size  int
	total ocrsearch.ImportReport
}

const cardBatchBytes = 128 << 20

func (s *cardShelf) add(ctx context.Context, c card.Card, result card.Result) error {
	if s == nil || len(result.Items) == 0 {
		return nil
	}
	s.waiting = append(s.waiting, ocrsearch.StoredCard{Card: c, Fields: result.Fields})
	if s.size += 1000 * len(c.Lines); c.Image != nil {
		s.size += len(c.Image.Data)
	}
	if s.size < cardBatchBytes {
		return nil
	}
	return s.store(ctx)
}

func (s *cardShelf) store(ctx context.Context) error {
	report, err := s.archive.AddCards(ctx, ocrsearch.ImportOptions{Author: s.author, Note: func(note ocrsearch.ImportNote) {
		if note.Kind == ocrsearch.NoteSkipped || note.Kind == ocrsearch.NoteWarning {
			fmt.Fprintln(s.messages, "ocrsearch:", printable(note.Message))
		}
	}}, s.waiting...)
	s.waiting, s.size = nil, 0
	s.total.Added += report.Added
	s.total.Replaced += report.Replaced
	s.total.Unchanged += report.Unchanged
	s.total.Skipped += report.Skipped
	return err
}

// close stores the rest, says what was stored, and gives the number of cards that were refused.
func (s *cardShelf) close(ctx context.Context) (refused int, err error) {
	if s == nil {
		return 0, nil
	}
	if err := s.store(ctx); err != nil {
		return 0, err
	}
	fmt.Fprintf(s.messages, "Stored %s: %d added, %d replaced, %d unchanged.\n",
		counted(s.total.Added+s.total.Replaced+s.total.Unchanged, "card"), s.total.Added, s.total.Replaced, s.total.Unchanged)
	return s.total.Skipped, nil
}
