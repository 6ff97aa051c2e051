package store

import (
	"bytes"
	"database/sql"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/ocrsearch/ocrsearch/ocr"
)

func fullDocument() ocr.Document {
	return ocr.Document{
		ID: "港口/1", Title: "新港", Date: "1958-08", Meta: map[string]string{"paper": "<晚報>"}, Text: "台北巿\f𠀀\x00",
		Pages: []ocr.Page{
			{Span: ocr.Span{End: 9}, Width: 100, Height: 50.5, Lines: []ocr.Line{{
				Span: ocr.Span{End: 9}, Box: ocr.Box{1, 2, 3, 4.25}, Vertical: true,
				Words: []ocr.Word{{Span: ocr.Span{End: 3}, Confidence: 0.3, Alternatives: []string{"合"}}},
			}}},
			{Span: ocr.Span{Start: 10, End: 15}, Image: &ocr.Image{MediaType: "image/png", Width: 2, Height: 3, Data: []byte("the bytes of a scan")}},
		},
		Candidates: []string{"台合", "北", "巿市", "", ""},
		Scores:     [][]float32{{0.9, 0.1}, {1}, {0.6, 0.4}, nil, nil},
	}
}

func TestADocumentComesBackAsItWent(t *testing.T) {
	s, d := newStore(t), fullDocument()
	putDocuments(t, s, d)
	if !reflect.DeepEqual(d, fullDocument()) {
		t.Error("storing changed the caller's document")
	}
	if image := must(s.Image(background, d.ID, 1))(t); !reflect.DeepEqual(image, d.Pages[1].Image) {
		t.Errorf("the image is %+v", image)
	}
	_, err := s.Image(background, d.ID, 0)
	wantError(t, err, ErrNotFound)
	d.Pages[1].Image.Data = nil
	if got := fetch(t, s, d.ID).Document; !reflect.DeepEqual(got, d) {
		t.Errorf("got %+v\nwant %+v", got, d)
	}
	if faults := must(s.Verify(background))(t); len(faults) > 0 {
		t.Error(faults)
	}
}

func TestAnyChangeReplacesADocument(t *testing.T) {
	s := newStore(t)
	for name, change := range map[string]func(*ocr.Document){
		"title":     func(d *ocr.Document) { d.Title = "舊港" },
		"date":      func(d *ocr.Document) { d.Date = "1959" },
		"metadata":  func(d *ocr.Document) { d.Meta["paper"] = "日報" },
		"text":      func(d *ocr.Document) { d.Text = strings.Replace(d.Text, "巿", "市", 1) },
		"box":       func(d *ocr.Document) { d.Pages[0].Lines[0].Box[0]++ },
		"candidate": func(d *ocr.Document) { d.Candidates[1] = "比" },
		"image":     func(d *ocr.Document) { d.Pages[1].Image.Data[0]++ },
	} {
		d := fullDocument()
		putDocuments(t, s, d)
		if run := putDocuments(t, s, d); run.Unchanged != 1 {
			t.Errorf("the same again: %+v", run)
		}
		change(&d)
		if run := putDocuments(t, s, d); run.Replaced != 1 {
			t.Errorf("a new %s: %+v", name, run)
		}
	}
	if counts := must(s.Counts(background))(t); counts != (Counts{Documents: 1, Pages: 2, Images: 1, Characters: 5}) {
		t.Errorf("%+v", counts)
	}
}

func TestABadDocumentIsRefusedWithItsCause(t *testing.T) {
	for cause, change := range map[string]func(*ocr.Document){
		"no id":             func(d *ocr.Document) { d.ID = " " },
		"longer than":       func(d *ocr.Document) { d.ID = strings.Repeat("x", MaxIDBytes+1) },
		"control character": func(d *ocr.Document) { d.ID = "a\nb" },
		"text is not UTF-8": func(d *ocr.Document) { d.Text = "\xff" },
		"candidates for 2":  func(d *ocr.Document) { d.Candidates = d.Candidates[:2] },
		"scores for 1":      func(d *ocr.Document) { d.Scores = d.Scores[:1] },
		"page 1 points":     func(d *ocr.Document) { d.Pages[0].Lines[0].Words[0].End = 2 },
		"page 2 points":     func(d *ocr.Document) { d.Pages[1].End = 99 },
		"finite":            func(d *ocr.Document) { d.Pages[0].Width = math.NaN() },
	} {
		d := fullDocument()
		change(&d)
		_, err := Prepare(d)
		if wantError(t, err, ErrInvalid); !strings.Contains(err.Error(), cause) {
			t.Errorf("%v: want %q in it", err, cause)
		}
	}
}

func TestChangesFollowRevisions(t *testing.T) {
	s := newStore(t)
	var documents []ocr.Document
	for i := range 2*lotDocuments + 1 {
		documents = append(documents, ocr.Document{ID: fmt.Sprint(i), Text: strings.Repeat("字", 2000)})
	}
	putDocuments(t, s, documents...)
	before := must(s.Pulse())(t).Revision
	putText(t, s, "7", "新")
	must(s.Delete(background, "staff", []string{"3"}))(t)
	rewrite(t, s, "staff", "5", "字", "子")

	list := func(after int64) (changes []string) {
		for c, err := range s.Changes(background, after, math.MaxInt64) {
			check(t, err)
			changes = append(changes, fmt.Sprint(c.Key, c.Record != nil))
		}
		return changes
	}
	if got := list(before); !slices.Equal(got, []string{"8 true", "4 false", "6 true"}) {
		t.Errorf("the last changes are %q", got)
	}
	if got := list(0); len(got) != len(documents) {
		t.Errorf("%d changes for %d documents", len(got), len(documents))
	}
}

func TestASnapshotDoesNotSeeLaterWrites(t *testing.T) {
	s := newStore(t)
	putText(t, s, "a", "一")
	putText(t, s, "b", "二")
	check(t, s.SetModel(background, ModelState{Revision: 1}))
	check(t, s.Snapshot(background, func(snapshot *Snapshot) error {
		putText(t, s, "a", "三")
		var all, fresh string
		check(t, snapshot.Texts(background, func(text string) error { all += text; return nil }))
		check(t, snapshot.NewTexts(background, func(text string) error { fresh += text; return nil }))
		if all != "一二" || fresh != "二" || snapshot.Added != 1 || snapshot.Changed != 0 {
			t.Errorf("all %q, new %q, %d added, %d changed", all, fresh, snapshot.Added, snapshot.Changed)
		}
		return nil
	}))
}

func TestVerifyFindsWhatSQLiteCannot(t *testing.T) {
	for damage, want := range map[string]string{
		`UPDATE texts SET text = replace(text, '北', '比')`: "not as it was imported",
		`UPDATE images SET data = x'00'`:                  "not as it was imported",
		`DELETE FROM images`:                              "not as it was imported",
		`UPDATE layouts SET layout = x'00'`:               "cannot be read",
		`DELETE FROM texts`:                               "cannot be read",
		`UPDATE texts SET corrected = 'x'`:                "does not follow",
		`UPDATE state SET revision = 0`:                   "ahead",
	} {
		s := newStore(t)
		putDocuments(t, s, fullDocument())
		must(s.writer.Exec(damage))(t)
		if faults := must(s.Verify(background))(t); len(faults) != 1 || !strings.Contains(faults[0], want) {
			t.Errorf("after %s: %q", damage, faults)
		}
	}
}

func TestMigrationIsAllOrNothing(t *testing.T) {
	s := newStore(t)
	putText(t, s, "a", "一")
	next := append(slices.Clone(migrations), `ALTER TABLE texts ADD COLUMN shelf TEXT DEFAULT 'east'`)
	if err := s.migrate(background, append(slices.Clone(next), `NOT SQL`)); err == nil {
		t.Fatal("a broken migration passed")
	}
	// The first step would fail here if the broken run had left its column behind.
	check(t, s.migrate(background, next))
	var text, shelf string
	check(t, s.readers.QueryRow(`SELECT text, shelf FROM texts`).Scan(&text, &shelf))
	if text != "一" || shelf != "east" {
		t.Errorf("after migrating: %q, %q", text, shelf)
	}
	// The newer version is still only in the write-ahead log.
	_, err := Open(background, s.path, false)
	wantError(t, err, ErrNewer)
}

func TestAStrangeFileIsRefusedUntouched(t *testing.T) {
	database := func(statements string) []byte {
		path := filepath.Join(t.TempDir(), "other.db")
		db := must(sql.Open("sqlite", path))(t)
		must(db.Exec(statements))(t)
		check(t, db.Close())
		return must(os.ReadFile(path))(t)
	}
	for kind, content := range map[error][]byte{
		ErrNewer:   database(fmt.Sprintf(`PRAGMA application_id = %d; PRAGMA user_version = %d`, applicationID, Version()+1)),
		ErrInvalid: database(`CREATE TABLE loans (id)`),
		ErrDamaged: []byte("a letter to the editor"),
	} {
		dir := t.TempDir()
		path := filepath.Join(dir, "archive.db")
		check(t, os.WriteFile(path, content, 0o600))
		_, err := Open(background, path, false)
		wantError(t, err, kind)
		if !bytes.Equal(must(os.ReadFile(path))(t), content) || len(must(os.ReadDir(dir))(t)) != 1 {
			t.Errorf("%v: the folder was changed", kind)
		}
	}
}

func TestManyMayMakeOneStoreAtOnce(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a name with #, ? and %20.db")
	identities := make([]string, 6)
	var group sync.WaitGroup
	for i := range identities {
		group.Go(func() {
			s, err := Open(background, path, false)
			if err != nil {
				t.Error(err)
				return
			}
			state, err := s.State(background)
			if identities[i] = state.Identity; err != nil || s.Close() != nil {
				t.Error("reading or closing failed:", err)
			}
		})
	}
	group.Wait()
	if len(slices.Compact(identities)) != 1 {
		t.Errorf("the identities differ: %q", identities)
	}
	must(os.Stat(path))(t)
}

func BenchmarkPulse(b *testing.B) {
	s := newStore(b)
	for b.Loop() {
		must(s.Pulse())(b)
	}
}

func BenchmarkTextsOfTenHits(b *testing.B) {
	s := newStore(b)
	var documents []ocr.Document
	for i := range 5000 {
		documents = append(documents, ocr.Document{ID: fmt.Sprint(i), Text: strings.Repeat("字", 600)})
	}
	putDocuments(b, s, documents...)
	keys := make([]int64, 10)
	for next := int64(0); b.Loop(); {
		for i := range keys {
			next = (next + 1237) % 5000
			keys[i] = next + 1
		}
		must(s.Texts(background, keys))(b)
	}
}
