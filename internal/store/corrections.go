package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// MaxEditBytes is the most text that one edit may put in.
const MaxEditBytes = 16 << 20

// Edit says what a span of a document's OCR text really reads. The span may be a whole line: only
// what differs becomes a correction. It replaces the earlier corrections of that span, so giving
// the OCR itself takes them away.
type Edit struct {
	Document string `json:"document"`
	// Revision is that of the Record which the editor saw. Zero is not checked.
	Revision int64    `json:"revision,omitempty"`
	Span     ocr.Span `json:"span"`
	Text     string   `json:"text"`
	// Reason, if empty, is the batch's.
	Reason     string  `json:"reason,omitempty"`
	Confidence float64 `json:"confidence,omitempty"`
}

// Batch is edits that are stored together or not at all, and undone together.
type Batch struct {
	Author string
	Reason string
	// Automatic edits give way: one is dropped if its span has been corrected already, or its
	// document has changed or gone.
	Automatic bool
	Edits     []Edit
}

// Correct stores a batch. The action counts the edits that changed something; with none, nothing
// is logged and its ID is zero.
func (s *Store) Correct(ctx context.Context, batch Batch) (Action, error) {
	return s.act(ctx, batch.Author, KindCorrect, func(q *session, action *Action) error {
		return q.correct(action, batch)
	})
}

func (q *session) correct(action *Action, batch Batch) error {
	edits := slices.Clone(batch.Edits)
	slices.SortStableFunc(edits, func(a, b Edit) int {
		return cmp.Or(cmp.Compare(a.Document, b.Document), compareSpans(a.Span, b.Span))
	})
	var documents []string
	for len(edits) > 0 {
		n := 1
		for n < len(edits) && edits[n].Document == edits[0].Document {
			n++
		}
		stored, err := q.correctDocument(action.ID, &batch, edits[:n])
		if givesWay := batch.Automatic && (errors.Is(err, ErrConflict) || errors.Is(err, ErrNotFound)); err != nil && !givesWay {
			return err
		}
		if stored > 0 {
			action.Count += stored
			documents = append(documents, edits[0].Document)
		}
		edits = edits[n:]
	}
	action.Summary = plural(action.Count, "edit") + " in " + nameSome(documents, "document")
	if batch.Reason != "" {
		action.Summary += ": " + batch.Reason
	}
	return nil
}

// correctDocument stores one document's edits, given in the order of the text.
func (q *session) correctDocument(action int64, batch *Batch, edits []Edit) (stored int, err error) {
	id := edits[0].Document
	var (
		key, revision int64
		text          string
	)
	found, err := q.row(`SELECT key, revision, text FROM documents JOIN texts USING (key) WHERE id = ? AND deleted = 0`, id).find(&key, &revision, &text)
	if err != nil {
		return 0, err
	} else if !found {
		return 0, notFound("document", id)
	}
	if err := checkEdits(edits, revision, text); err != nil {
		return 0, err
	}
	earlier, err := q.edits(key)
	if err != nil {
		return 0, err
	}
	corrections, _ := play(text, earlier)
	basis := basisOf(text)
	var settled []ocr.Span
	if batch.Automatic {
		settled = settledSpans(text, basis, earlier)
	}
	for _, e := range edits {
		from, to := touched(corrections, e.Span)
		if batch.Automatic && (from < to || overlapsAny(settled, e.Span)) || readsAlready(text, corrections[from:to], e) {
			continue
		}
		a := newAnchor(text, basis, e.Span)
		reason := cmp.Or(e.Reason, batch.Reason)
		err := q.exec(`INSERT INTO edits (key, action, basis, start, original, text, lead, trail, reason, confidence)
			VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`, key, action, a.basis, a.start, a.original, e.Text, a.lead, a.trail, reason, e.Confidence)
		if err != nil {
			return 0, err
		}
		stored++
	}
	if stored == 0 {
		return 0, nil
	}
	return stored, q.revise(key)
}

func checkEdits(edits []Edit, revision int64, text string) error {
	for _, e := range edits {
		if e.Revision != 0 && e.Revision != revision {
			return Errorf(ErrConflict, "document %q has been changed since it was opened; open it again and repeat the edit", e.Document)
		}
	}
	for i, e := range edits {
		var fault string
		switch {
		case !within(e.Span, text):
			fault = fmt.Sprintf("is not a stretch of whole characters of the OCR text, which has %d bytes", len(text))
		case i > 0 && (e.Span.Start < edits[i-1].Span.End || e.Span == edits[i-1].Span):
			fault = "overlaps another in the same batch"
		case !utf8.ValidString(e.Text):
			fault = "is not UTF-8"
		case len(e.Text) > MaxEditBytes:
			fault = fmt.Sprintf("is longer than %d bytes", MaxEditBytes)
		case !(e.Confidence >= 0 && e.Confidence <= 1):
			fault = "has a confidence outside 0 to 1"
		default:
			continue
		}
		return Errorf(ErrInvalid, "document %q: the edit at bytes %d to %d %s", e.Document, e.Span.Start, e.Span.End, fault)
	}
	return nil
}

// settledSpans are the stretches that earlier edits have spoken for, in order and apart. A line
// that someone has proofread is settled even where they left the OCR as it was.
func settledSpans(text string, basis int64, edits []edit) []ocr.Span {
	var spans []ocr.Span
	for _, e := range edits {
		if span, found := e.place(text, basis); found {
			spans = append(spans, span)
		}
	}
	slices.SortFunc(spans, compareSpans)
	merged := spans[:0]
	for _, span := range spans {
		if n := len(merged); n > 0 && span.Start < merged[n-1].End {
			merged[n-1].End = max(merged[n-1].End, span.End)
		} else {
			merged = append(merged, span)
		}
	}
	return merged
}

func overlapsAny(ordered []ocr.Span, span ocr.Span) bool {
	i, _ := slices.BinarySearchFunc(ordered, span.Start+1, func(s ocr.Span, end int) int { return s.End - end })
	return i < len(ordered) && ordered[i].Overlaps(span)
}

// readsAlready reports whether the corrections that an edit touches give just what it says.
func readsAlready(text string, touched []Correction, e Edit) bool {
	inside := slices.Clone(touched)
	for i, c := range inside {
		if c.Start < e.Span.Start || c.End > e.Span.End {
			return false
		}
		inside[i].Span = ocr.Span{Start: c.Start - e.Span.Start, End: c.End - e.Span.Start}
	}
	return applyCorrections(text[e.Span.Start:e.Span.End], inside) == e.Text
}

// edits gives a document's edits that have not been undone, oldest first.
func (q *session) edits(key int64) ([]edit, error) {
	return collect(q, func(e *edit) []any {
		return []any{&e.basis, &e.start, &e.original, &e.lead, &e.trail, &e.Text, &e.Reason, &e.Confidence, &e.Action, &e.Author, moment{&e.Time}}
	}, `SELECT basis, start, original, lead, trail, text, reason, confidence, action, author, time
		FROM edits JOIN actions ON actions.id = action WHERE key = ? AND undone_by = 0 ORDER BY edits.id`, key)
}

// revise gives a document a new revision after its edits have changed.
func (q *session) revise(key int64) error {
	if _, err := q.replay(key); err != nil {
		return err
	}
	revision, err := q.nextRevision()
	if err != nil {
		return err
	}
	return q.exec(`UPDATE documents SET revision = ? WHERE key = ?`, revision, key)
}

// replay works out a document's corrected text anew, and says how many of its edits are stale.
func (q *session) replay(key int64) (int, error) {
	var text string
	if err := q.row(`SELECT text FROM texts WHERE key = ?`, key).scan(&text); err != nil {
		return 0, err
	}
	edits, err := q.edits(key)
	if err != nil {
		return 0, err
	}
	corrections, stale := play(text, edits)
	var corrected *string
	if len(corrections) > 0 {
		corrected = new(applyCorrections(text, corrections))
	}
	if err := q.exec(`UPDATE texts SET corrected = ?1 WHERE key = ?2 AND corrected IS NOT ?1`, corrected, key); err != nil {
		return 0, err
	}
	return len(stale), q.exec(`UPDATE documents SET corrections = ?, stale = ? WHERE key = ?`, len(corrections), len(stale), key)
}
