package format

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"image"
	"image/png"
	"iter"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"golang.org/x/text/encoding"

	_ "github.com/ocrsearch/ocrsearch/internal/seeded"
	"github.com/ocrsearch/ocrsearch/internal/text"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// files has the content of each file by its path.
type files map[string]string

// outcome is what a call gave. faults has the problems and warnings, as "problem: …".
type outcome struct {
	documents                 []ocr.Document
	faults, strays, unchanged []string
	events                    []Event
}

func collect(t testing.TB, events iter.Seq2[Event, error]) outcome {
	t.Helper()
	var o outcome
	for event, err := range events {
		check(t, err)
		switch o.events = append(o.events, event); event.Kind {
		case Document:
			check(t, checkSpans(event.Document))
			check(t, checkCandidates(event.Document))
			o.documents = append(o.documents, event.Document)
		case Problem:
			o.faults = append(o.faults, "problem: "+event.Err.Error())
		case Warning:
			o.faults = append(o.faults, "warning: "+event.Err.Error())
		case Stray:
			o.strays = append(o.strays, event.Source.Path)
		case Unchanged:
			o.unchanged = append(o.unchanged, event.Source.Name)
		}
	}
	return o
}

func (f files) read(t testing.TB, options Options) outcome {
	t.Helper()
	system := fstest.MapFS{}
	for name, content := range f {
		system[name] = &fstest.MapFile{Data: []byte(content)}
	}
	return collect(t, ReadFS(t.Context(), "", system, options))
}

// onDisk writes the files into dir, and returns it.
func (f files) onDisk(t testing.TB, dir string) string {
	t.Helper()
	for name, content := range f {
		name = filepath.Join(dir, name)
		check(t, os.MkdirAll(filepath.Dir(name), 0o700))
		check(t, os.WriteFile(name, []byte(content), 0o600))
	}
	return dir
}

// only is the one document of files that must read without a fault.
func (f files) only(t testing.TB) ocr.Document {
	t.Helper()
	o := f.read(t, Options{})
	if len(o.documents) != 1 || len(o.faults) > 0 {
		t.Fatalf("got %d documents, the faults %q and the strays %q; want one document", len(o.documents), o.faults, o.strays)
	}
	return o.documents[0]
}

// parsed reads content under a name that says nothing of its format.
func parsed(t testing.TB, content string) ocr.Document {
	t.Helper()
	return files{"page": content}.only(t)
}

func (o outcome) ids() []string {
	var ids []string
	for _, document := range o.documents {
		ids = append(ids, document.ID)
	}
	return ids
}

// wantFaults checks that there is one fault for each pattern, in which * stands for any text.
func (o outcome) wantFaults(t testing.TB, patterns ...string) {
	t.Helper()
	if !slices.EqualFunc(o.faults, patterns, func(fault, pattern string) bool {
		for part := range strings.SplitSeq(pattern, "*") {
			var found bool
			if _, fault, found = strings.Cut(fault, part); !found {
				return false
			}
		}
		return true
	}) {
		t.Errorf("got the faults %q, want %q", o.faults, patterns)
	}
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T any](t testing.TB, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s:\n got %#v\nwant %#v", what, got, want)
	}
}

func words(document ocr.Document) []ocr.Word {
	var all []ocr.Word
	for _, page := range document.Pages {
		for _, line := range page.Lines {
			all = append(all, line.Words...)
		}
	}
	return all
}

// boxesOf finds a term as search does, and returns the boxes of the words that it touches.
func boxesOf(t testing.TB, document ocr.Document, term string) []ocr.Box {
	t.Helper()
	folded := text.FoldWithOffsets(document.Text)
	var offsets []int
	for at, b := range []byte(folded.Text) {
		if !text.IsJoint(rune(b)) {
			offsets = append(offsets, at)
		}
	}
	joined, wanted := text.WithoutJoints(folded.Text), text.Fold(term)
	if count := strings.Count(joined, wanted); count != 1 {
		t.Fatalf("%q stands %d times in %q, want once", term, count, document.Text)
	}
	at := strings.Index(joined, wanted)
	span := folded.Original(offsets[at], offsets[at+len(wanted)-1]+1)
	var boxes []ocr.Box
	for _, word := range words(document) {
		if word.Overlaps(span) {
			boxes = append(boxes, word.Box)
		}
	}
	return boxes
}

func blankPNG(width, height int) string {
	var data bytes.Buffer
	_ = png.Encode(&data, image.NewGray(image.Rect(0, 0, width, height)))
	return data.String()
}

func encoded(t testing.TB, in encoding.Encoding, content string) string {
	t.Helper()
	result, err := in.NewEncoder().String(content)
	check(t, err)
	return result
}

func gzipped(content string) string {
	var data bytes.Buffer
	w, _ := gzip.NewWriterLevel(&data, gzip.BestSpeed)
	_, _ = w.Write([]byte(content))
	_ = w.Close()
	return data.String()
}

func (f files) zipped() string {
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	for _, name := range slices.Sorted(maps.Keys(f)) {
		member, _ := w.Create(name)
		_, _ = member.Write([]byte(f[name]))
	}
	_ = w.Close()
	return data.String()
}

func (f files) tarred() string {
	var data bytes.Buffer
	w := tar.NewWriter(&data)
	for _, name := range slices.Sorted(maps.Keys(f)) {
		_ = w.WriteHeader(&tar.Header{Name: name, Size: int64(len(f[name])), Mode: 0o600})
		_, _ = w.Write([]byte(f[name]))
	}
	_ = w.Close()
	return data.String()
}

// need skips a test that lacks a program, but not in CI.
func need(t testing.TB, program string) {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil && os.Getenv("CI") == "true" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
}

// memory is a History that keeps what an archive would.
type memory map[string]Source

func (m memory) Recall(_ context.Context, key string) (name, fingerprint string, err error) {
	return m[key].Name, m[key].Fingerprint, nil
}

func (m memory) Taken(_ context.Context, name string) (bool, error) {
	return slices.ContainsFunc(slices.Collect(maps.Values(m)), func(s Source) bool { return s.Name == name }), nil
}

func (m memory) read(t testing.TB, paths ...string) outcome {
	t.Helper()
	o := collect(t, Read(t.Context(), paths, Options{History: m}))
	for _, event := range o.events {
		if event.Kind == Finished && event.Source.Key != "" {
			m[event.Source.Key] = event.Source
		}
	}
	return o
}
