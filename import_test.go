package ocrsearch

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// delivery is a folder of files to import.
type delivery struct {
	t   *testing.T
	dir string
}

func newDelivery(t *testing.T, files map[string]string) delivery {
	d := delivery{t, t.TempDir()}
	for name, content := range files {
		d.write(name, content)
	}
	return d
}

func (d delivery) write(name, content string) string {
	path := filepath.Join(d.dir, name)
	check(d.t, os.MkdirAll(filepath.Dir(path), 0o700))
	check(d.t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

// importInto checks the figures of an import, and how many files it parsed.
func (d delivery) importInto(a *Archive, options ImportOptions, want string) ImportReport {
	d.t.Helper()
	read := 0
	options.Note = func(note ImportNote) {
		if note.Kind == NoteRead {
			read++
		}
	}
	r := must(a.Import(d.t.Context(), []string{d.dir}, options))(d.t)
	if got := fmt.Sprintf("read %d: +%d ~%d =%d !%d", read, r.Added, r.Replaced, r.Unchanged, r.Skipped); got != want {
		d.t.Errorf("the import gives %q, want %q; %+v", got, want, r.Notes)
	}
	return r
}

func numberedPages(from, to int) (pages []ocr.Document) {
	for i := from; i < to; i++ {
		pages = append(pages, doc(fmt.Sprint("p", i), fmt.Sprintf("第%d號漁船停在防波%c內，港務局發出颱風警報。", i, []rune("堤堤堤坦")[i%4])))
	}
	return pages
}

func TestImportingAgainReadsOnlyWhatChanged(t *testing.T) {
	a := newArchive(t)
	d := newDelivery(t, map[string]string{
		"note.txt":    "鐵路局招募工人",
		"pages.jsonl": `{"id":"a","text":"防波堤"}` + "\n" + `{"id":"b","text":"漁船"}`,
	})
	d.importInto(a, ImportOptions{DryRun: true}, "read 2: +3 ~0 =0 !0")
	if _, entries, _ := a.Log(t.Context(), LogQuery{}); entries != 0 || must(a.Stats(t.Context()))(t).Documents != 0 {
		t.Error("a dry run stored something")
	}
	d.importInto(a, ImportOptions{}, "read 2: +3 ~0 =0 !0")
	if r := d.importInto(a, ImportOptions{}, "read 0: +0 ~0 =3 !0"); r.Mined != nil {
		t.Error("it mined with nothing new")
	}
	d.importInto(a, ImportOptions{Force: true}, "read 2: +0 ~0 =3 !0")

	d.write("pages.jsonl", `{"id":"a","text":"防波堤"}`+"\n"+`{"id":"b","text":"貨船出港"}`)
	d.importInto(a, ImportOptions{DryRun: true}, "read 1: +0 ~1 =2 !0")
	d.importInto(a, ImportOptions{}, "read 1: +0 ~1 =2 !0")
	wantHits(t, a, "漁船")
	wantHits(t, a, "貨船", "b")

	must(a.Delete(t.Context(), "staff", "note"))(t)
	d.importInto(a, ImportOptions{}, "read 1: +1 ~0 =2 !0")
	must(a.Add(t.Context(), ImportOptions{}, doc("a", "from elsewhere")))(t)
	d.importInto(a, ImportOptions{}, "read 1: +0 ~1 =2 !0")
	wantSound(t, a)
}

func TestABadLineIsReportedEveryTimeAndTheRestImported(t *testing.T) {
	a := newArchive(t)
	d := newDelivery(t, map[string]string{"pages.jsonl": `{"id":"a","text":"防波堤"}` + "\n{broken\n" + `{"id":"b","text":"漁船"}`})
	d.importInto(a, ImportOptions{}, "read 1: +2 ~0 =0 !1")
	if r := d.importInto(a, ImportOptions{}, "read 1: +0 ~0 =2 !1"); !strings.Contains(r.Notes[0].Message, "pages.jsonl:2") {
		t.Errorf("%+v", r.Notes)
	}
	r := must(a.Add(t.Context(), ImportOptions{}, doc("", "no id"), doc("c", "貨船")))(t)
	if r.Added != 1 || r.Skipped != 1 {
		t.Errorf("%+v", r)
	}
}

func TestOneIDInTwoFilesIsWarnedOfAndSettledAlike(t *testing.T) {
	a := newArchive(t)
	d := newDelivery(t, map[string]string{"1.jsonl": `{"id":"a","text":"漁船"}`, "2.jsonl": `{"id":"a","text":"貨船"}`})
	if r := d.importInto(a, ImportOptions{}, "read 2: +1 ~1 =0 !0"); r.Warnings != 1 {
		t.Errorf("%+v", r)
	}
	d.importInto(a, ImportOptions{}, "read 0: +0 ~0 =1 !0")
	wantHits(t, a, "貨船", "a")
}

func TestFilesOfOneNameStayApartAcrossImports(t *testing.T) {
	a := newArchive(t)
	newDelivery(t, map[string]string{"0001.txt": "一月的漁船"}).importInto(a, ImportOptions{}, "read 1: +1 ~0 =0 !0")
	newDelivery(t, map[string]string{"0001.txt": "二月的貨船"}).importInto(a, ImportOptions{}, "read 1: +1 ~0 =0 !0")
}

func TestAMovedDeliveryKeepsItsIDs(t *testing.T) {
	a := newArchive(t)
	d := newDelivery(t, map[string]string{"0001.txt": "一月的漁船", "0002.txt": "一月的貨船"})
	d.importInto(a, ImportOptions{}, "read 2: +2 ~0 =0 !0")
	moved := delivery{t, filepath.Join(t.TempDir(), "moved")}
	check(t, os.Rename(d.dir, moved.dir))
	// This one may as well be another page of the same name, so it must not replace the old.
	moved.write("0002.txt", "二月的貨船")
	moved.importInto(a, ImportOptions{DryRun: true}, "read 2: +1 ~0 =1 !0")
	moved.importInto(a, ImportOptions{}, "read 2: +1 ~0 =1 !0")
	moved.importInto(a, ImportOptions{}, "read 0: +0 ~0 =2 !0")
	moved.write("0001.txt", "一月的軍艦")
	moved.importInto(a, ImportOptions{}, "read 1: +0 ~1 =1 !0")
	wantHits(t, a, "軍艦", "0001")
	wantHits(t, a, "貨船", "0002", "moved/0002")
}

func TestACancelledImportResumes(t *testing.T) {
	a, pages := newArchive(t), numberedPages(0, 3*transactionSteps)
	ctx, cancel := context.WithCancel(t.Context())
	first, err := a.Add(ctx, ImportOptions{Progress: func(p Progress) {
		if p.Documents > 2*transactionSteps {
			cancel()
		}
	}}, pages...)
	wantError(t, err, context.Canceled)
	if first.Added == 0 || !must(a.Stats(t.Context()))(t).Unfinished {
		t.Errorf("the first run gave %+v", first)
	}
	second := must(a.Add(t.Context(), ImportOptions{}, pages...))(t)
	if second.Unchanged != first.Added || second.Added != len(pages)-first.Added || must(a.Stats(t.Context()))(t).Unfinished {
		t.Errorf("the first run gave %+v and the second %+v", first, second)
	}
	wantSound(t, a)
}

func TestAModelOfHalfAnImportIsNoBaseForTheRest(t *testing.T) {
	dir, pages := t.TempDir(), numberedPages(0, 100)
	storeOnly(t, dir, pages[:95]...)
	a := openArchive(t, dir, Options{})
	if mined := must(a.Stats(t.Context()))(t).Mining; mined.Documents != 95 {
		t.Fatalf("opening mined %+v", mined)
	}
	must(a.Add(t.Context(), ImportOptions{}, pages...))(t)

	encoded := func(a *Archive) []byte {
		m := *must(a.view(t.Context()))(t).model
		m.Mark = ""
		var content bytes.Buffer
		check(t, m.Write(&content))
		return content.Bytes()
	}
	if !bytes.Equal(encoded(a), encoded(newArchive(t, pages...))) {
		t.Error("the model is not that of an unbroken import")
	}
}

func TestOnlyASmallImportUpdatesTheModel(t *testing.T) {
	a := newArchive(t, numberedPages(0, 100)...)
	wantDrift := func(options ImportOptions, pages []ocr.Document, want int) {
		t.Helper()
		report := must(a.Add(t.Context(), options, pages...))(t)
		if state := must(a.store.State(t.Context()))(t); report.Mined == nil || state.Model.Drift != want {
			t.Errorf("mined %+v, and the model has drifted by %d documents, want %d", report.Mined, state.Model.Drift, want)
		}
		modelFile(t, a.folder.dir)
	}
	wantDrift(ImportOptions{}, numberedPages(100, 110), 10)
	must(a.Delete(t.Context(), "staff", "p1", "p2"))(t)
	wantDrift(ImportOptions{}, []ocr.Document{doc("p0", "改寫")}, 13)
	wantDrift(ImportOptions{}, numberedPages(110, 120), 0)

	clean := ImportOptions{Clean: []string{newDelivery(t, nil).write("clean.txt", "防波堤\r\n\r\n颱風警報\r\n")}}
	wantDrift(clean, numberedPages(120, 121), 0)
	wantDrift(clean, numberedPages(121, 122), 1)
	must(a.Mine(t.Context(), MineOptions{}))(t)
	if lines := must(a.Stats(t.Context()))(t).CleanLines; lines != 2 {
		t.Errorf("%d lines of clean text were kept", lines)
	}
	must(a.Mine(t.Context(), MineOptions{ForgetClean: true}))(t)
	if lines := must(a.Stats(t.Context()))(t).CleanLines; lines != 0 {
		t.Errorf("%d lines of clean text were not forgotten", lines)
	}
}

func BenchmarkImport(b *testing.B) {
	pages := numberedPages(0, 5000)
	for b.Loop() {
		newArchive(b, pages...)
	}
}
