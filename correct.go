package ocrsearch

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/correction"
	"github.com/ocrsearch/ocrsearch/internal/store"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// Corpus gives what package correction can learn from the archive: its clean text and its first
// documents, up to correction.LearningLimit characters of each, and the confusions that mining
// found or staff corrected. It changes nothing.
func (a *Archive) Corpus(ctx context.Context) (correction.Corpus, error) {
	var corpus correction.Corpus
	length := 0
	for line, err := range a.store.CleanText(ctx) {
		if err != nil {
			return corpus, err
		}
		corpus.Clean = append(corpus.Clean, line)
		if length += utf8.RuneCountInString(line); length >= correction.LearningLimit {
			break
		}
	}
	length = 0
	byStaff := map[[2]string]int{}
	for record, err := range a.Documents(ctx) {
		if err != nil {
			return corpus, err
		}
		d := record.Document
		corpus.Documents = append(corpus.Documents, ocr.Document{ID: d.ID, Text: d.Text, Candidates: d.Candidates, Scores: d.Scores, Unranked: d.Unranked})
		for _, c := range record.Corrections {
			// A correction with a confidence is the corrector's own, and teaches it nothing.
			if pair := [2]string{c.Original, c.Text}; c.Confidence == 0 {
				if byStaff[pair] == 0 {
					corpus.Confusions = append(corpus.Confusions, correction.Confusion{Read: c.Original, Meant: c.Text, Confirmed: true})
				}
				byStaff[pair]++
			}
		}
		if length += utf8.RuneCountInString(d.Text); length >= correction.LearningLimit {
			break
		}
	}
	for i, c := range corpus.Confusions {
		corpus.Confusions[i].Count = float64(byStaff[[2]string{c.Read, c.Meant}])
	}
	pulse, err := a.store.Pulse()
	if err != nil {
		return corpus, err
	}
	// The corrector finds confusions itself, so a model that is missing is not worth mining for.
	if mined, _, err := a.loadModel(pulse.ModelFile); err == nil {
		for _, c := range mined.Confusions() {
			corpus.Confusions = append(corpus.Confusions, correction.Confusion{Read: c.Read, Meant: c.Meant, Count: float64(c.Count)})
		}
	}
	return corpus, nil
}

// CorrectText corrects any text by what the archive has taught a method; "" is correction.Auto.
// It stores nothing. The first call waits for the archive to learn, which it does once, and again
// only after it has been mined anew.
func (a *Archive) CorrectText(ctx context.Context, document ocr.Document, method correction.Method) (correction.Result, error) {
	l, err := a.learnt(ctx, cmp.Or(method, correction.Auto))
	if err != nil {
		return correction.Result{}, err
	}
	result, err := l.corrector.Correct(ctx, document)
	if errors.Is(err, correction.ErrCandidates) {
		err = store.Errorf(ErrInvalid, "%w", err)
	}
	return result, err
}

// SuggestCorrections says what looks wrong in a document, and stores nothing. The spans are of its
// OCR text, and leave out what is corrected already. Text is the document with its corrections and
// the Changes; ErrorRate is that of the OCR.
func (a *Archive) SuggestCorrections(ctx context.Context, id string) (correction.Result, error) {
	record, err := a.Document(ctx, id)
	if err != nil {
		return correction.Result{}, err
	}
	l, err := a.learnt(ctx, correction.Auto)
	if err != nil {
		return correction.Result{}, err
	}
	result, err := l.result(ctx, record.Document)
	if err != nil {
		return correction.Result{}, err
	}
	result.ID, result.Changes, result.Suggestions = record.ID, uncorrected(record, result.Changes), uncorrected(record, result.Suggestions)
	all := slices.Clone(result.Changes)
	for _, c := range record.Corrections {
		all = append(all, correction.Change{Span: c.Span, To: c.Text})
	}
	slices.SortStableFunc(all, func(a, b correction.Change) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
	})
	var text strings.Builder
	at := 0
	for _, c := range all {
		text.WriteString(record.Text[at:c.Start] + c.To)
		at = c.End
	}
	result.Text = text.String() + record.Text[at:]
	return result, nil
}

// uncorrected copies the changes that no correction of the record bears on.
func uncorrected(record *Record, changes []correction.Change) []correction.Change {
	open := make([]correction.Change, 0, len(changes))
	for _, change := range changes {
		made := record.Corrections[sort.Search(len(record.Corrections), func(i int) bool { return record.Corrections[i].End >= change.Start }):]
		made = made[:sort.Search(len(made), func(i int) bool { return made[i].Start > change.End })]
		// Text put in at the edge of a correction may be the same cure twice.
		if !slices.ContainsFunc(made, func(c Correction) bool {
			return c.Overlaps(change.Span) || c.Start == c.End || change.Start == change.End
		}) {
			change.Alternatives = slices.Clone(change.Alternatives)
			open = append(open, change)
		}
	}
	return open
}
