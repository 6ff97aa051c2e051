package ocrsearch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"golang.org/x/sync/errgroup"

	"github.com/ocrsearch/ocrsearch/correction"
	"github.com/ocrsearch/ocrsearch/internal/store"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

// CorrectionQuery selects proposed corrections. The zero value selects them all.
type CorrectionQuery struct {
	// Read and Meant, in either script, name one confusion: 渴 and 湾, 台渴 and 台湾, or li and h. Places
	// where it is only the second-best reading are selected too.
	Read, Meant   string
	MinConfidence float64
	// Limit is the most places to give, after the first Offset; 0 gives all.
	Offset, Limit int
}

// Place is a proposed correction in a document's OCR, with the text around it.
type Place struct {
	Document string `json:"document"`
	Title    string `json:"title,omitempty"`
	Revision int64  `json:"revision"`
	correction.Change
	Before string `json:"before"`
	After  string `json:"after"`
}

// placeContext is the characters of text given on each side of a place.
const placeContext = 16

// FindCorrections proposes corrections for the whole archive, surest first, with the number that
// the query selects in all. It leaves out what is corrected already, and stores nothing.
func (a *Archive) FindCorrections(ctx context.Context, query CorrectionQuery) (places []Place, total int, err error) {
	if !(query.MinConfidence >= 0 && query.MinConfidence <= 1) || query.Offset < 0 || query.Limit < 0 {
		return nil, 0, store.Errorf(ErrInvalid, "a confidence is from 0 to 1, and an offset or limit is not below 0")
	}
	named := query.Read+query.Meant != ""
	if query.Read, query.Meant = plain(query.Read), plain(query.Meant); named && query.Read == query.Meant {
		return nil, 0, store.Errorf(ErrInvalid, "a confusion needs two different sides, such as 渴 read for 湾")
	}
	l, err := a.learnt(ctx, correction.Auto)
	if err != nil {
		return nil, 0, err
	}
	var mu sync.Mutex
	keep := func(more []Place) {
		mu.Lock()
		defer mu.Unlock()
		places, total = append(places, more...), total+len(more)
		if wanted := query.Offset + query.Limit; query.Limit > 0 && wanted > 0 && len(places)/2 > wanted+1000 {
			places = surestFirst(places)[:wanted]
		}
	}
	workers, working := errgroup.WithContext(ctx)
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for record, err := range a.Documents(working) {
		if err != nil {
			return nil, 0, cmp.Or(workers.Wait(), err)
		}
		workers.Go(func() error {
			if text.HasCJK(query.Read) && !strings.Contains(plain(record.Text), query.Read) {
				return nil
			}
			result, err := l.result(working, record.Document)
			if errors.Is(err, correction.ErrCandidates) {
				a.options.Logger.Warn("a document was passed over", "error", err)
				return nil
			}
			keep(query.placesIn(record, result))
			return err
		})
	}
	if err := workers.Wait(); err != nil {
		return nil, 0, err
	}
	places = surestFirst(places)[min(query.Offset, len(places)):]
	if query.Limit > 0 {
		places = places[:min(query.Limit, len(places))]
	}
	return places, total, nil
}

func surestFirst(places []Place) []Place {
	slices.SortFunc(places, func(a, b Place) int {
		return cmp.Or(cmp.Compare(b.Confidence, a.Confidence), cmp.Compare(a.Document, b.Document), cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
	})
	return places
}

func (q CorrectionQuery) placesIn(record *Record, result correction.Result) (places []Place) {
	for _, change := range uncorrected(record, slices.Concat(result.Changes, result.Suggestions)) {
		if change.Confidence < q.MinConfidence {
			continue
		}
		place := Place{Document: record.ID, Title: record.Title, Revision: record.Revision, Change: change}
		place.Before, place.After = around(record.Text, change.Start, change.End)
		if (q.Read == q.Meant || place.turnTo(q.Read, q.Meant)) && place.Confidence >= q.MinConfidence {
			places = append(places, place)
		}
	}
	return places
}

// around copies the text on each side of a span, on one line.
func around(s string, start, end int) (before, after string) {
	from, to := start, end
	for range placeContext {
		_, size := utf8.DecodeLastRuneInString(s[:from])
		from -= size
		_, size = utf8.DecodeRuneInString(s[to:])
		to += size
	}
	oneLine := strings.NewReplacer("\r\n", " ", "\n", " ", "\f", " ")
	return strings.Clone(oneLine.Replace(s[from:start])), strings.Clone(oneLine.Replace(s[end:to]))
}

func plain(s string) string { return text.WithoutJoints(text.Fold(s)) }

// turnTo makes the place's reading the first that puts meant for read, and reports whether it has one.
func (p *Place) turnTo(read, meant string) bool {
	was := plain(p.Before + p.From + p.After)
	readings := append([]correction.Alternative{{Text: p.To, Confidence: p.Confidence}}, p.Alternatives...)
	for i, reading := range readings {
		now := plain(p.Before + reading.Text + p.After)
		for at := 0; len(now)-len(meant) == len(was)-len(read) && at+len(read) <= len(was); at++ {
			if strings.HasPrefix(was[at:], read) && now == was[:at]+meant+was[at+len(read):] {
				p.To, p.Confidence, p.Alternatives = reading.Text, reading.Confidence, slices.Delete(readings, i, i+1)
				return true
			}
		}
	}
	return false
}

// ApplyCorrections lays proposed corrections over the OCR as one action, which Undo takes back.
// They give way to people: one is dropped if its span has been corrected, or its document has
// changed since it was proposed. Of two that overlap, the surer is made.
func (a *Archive) ApplyCorrections(ctx context.Context, author string, places []Place) (Action, error) {
	batch := Batch{Author: author, Reason: "proposed by the corrector", Automatic: true}
	taken := map[string][]Place{}
	for _, p := range surestFirst(slices.Clone(places)) {
		held := taken[p.Document]
		at, same := slices.BinarySearchFunc(held, p, func(a, b Place) int { return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End)) })
		if same || at > 0 && held[at-1].End > p.Start || at < len(held) && held[at].Start < p.End {
			continue
		}
		taken[p.Document] = slices.Insert(held, at, p)
		edit := Edit{Document: p.Document, Revision: p.Revision, Span: p.Span, Text: p.To, Confidence: p.Confidence}
		if p.Method != "" {
			edit.Reason = strings.TrimSuffix(fmt.Sprintf("%s: %s, %s", batch.Reason, p.Method, p.Rule), ", ")
		}
		batch.Edits = append(batch.Edits, edit)
	}
	return a.Correct(ctx, batch)
}
