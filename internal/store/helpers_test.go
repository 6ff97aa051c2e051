package store

import (
	"context"
	"errors"
	"path/filepath"
	"strings"
	"testing"

	_ "github.com/ocrsearch/ocrsearch/internal/seeded"
	"github.com/ocrsearch/ocrsearch/ocr"
)

var background = context.Background()

// failer is what testing.T and rapid.T have in common.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

func check(t failer, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("%v", err)
	}
}

func must[T any](value T, err error) func(failer) T {
	return func(t failer) T {
		t.Helper()
		check(t, err)
		return value
	}
}

func wantError(t failer, err, kind error) {
	t.Helper()
	if !errors.Is(err, kind) {
		t.Fatalf("got the error %v, want one of the kind %q", err, kind)
	}
}

func newStore(t testing.TB) *Store {
	s := must(Open(background, filepath.Join(t.TempDir(), "archive.db"), false))(t)
	t.Cleanup(func() { check(t, s.Close()) })
	return s
}

func putDocuments(t failer, s *Store, documents ...ocr.Document) Import {
	t.Helper()
	var steps []Step
	for _, d := range documents {
		steps = append(steps, Step{Document: new(must(Prepare(d))(t))})
	}
	run := Import{Author: "importer"}
	check(t, s.Put(background, &run, steps))
	return run
}

func putText(t failer, s *Store, id, text string) Import {
	t.Helper()
	return putDocuments(t, s, ocr.Document{ID: id, Text: text})
}

func fetch(t failer, s *Store, id string) *Record {
	t.Helper()
	return must(s.Record(background, must(s.Key(background, id))(t)))(t)
}

func spanOf(text, part string) ocr.Span {
	start := strings.Index(text, part)
	return ocr.Span{Start: start, End: start + len(part)}
}

// rewrite has an author say that the first place where the OCR has from reads as to.
func rewrite(t failer, s *Store, author, id, from, to string) Action {
	t.Helper()
	edit := Edit{Document: id, Span: spanOf(fetch(t, s, id).Text, from), Text: to}
	return must(s.Correct(background, Batch{Author: author, Reason: "read from the scan", Edits: []Edit{edit}}))(t)
}

// wantCorrected checks both ways in which the corrected text is read.
func wantCorrected(t failer, s *Store, id, want string) {
	t.Helper()
	key := must(s.Key(background, id))(t)
	whole, quick := fetch(t, s, id).Corrected, must(s.Texts(background, []int64{key}))(t)[key].Corrected
	if whole != want || quick != want {
		t.Fatalf("the corrected text is %q, and %q in a list of hits; want %q", whole, quick, want)
	}
}
