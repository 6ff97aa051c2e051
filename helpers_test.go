package ocrsearch

import (
	"errors"
	"testing"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// newArchive makes an archive of these documents, which lasts as long as the test.
func newArchive(t testing.TB, documents ...ocr.Document) *Archive {
	t.Helper()
	a := openArchive(t, t.TempDir(), Options{Create: true})
	must(a.Add(t.Context(), ImportOptions{}, documents...))(t)
	return a
}

func openArchive(t testing.TB, dir string, options Options) *Archive {
	t.Helper()
	a := must(Open(t.Context(), dir, options))(t)
	t.Cleanup(func() { check(t, a.Close()) })
	return a
}

func doc(id, text string) ocr.Document { return ocr.Document{ID: id, Text: text} }

// must takes a call's results, and gives the first unless the second fails the test.
func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		check(t, err)
		return value
	}
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t testing.TB, err, kind error) {
	t.Helper()
	if !errors.Is(err, kind) {
		t.Fatalf("got the error %v, want one of the kind %q", err, kind)
	}
}
