package ocrsearch

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/json"
	"flag"
	"fmt"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ocrsearch/ocrsearch/internal/store"
	"github.com/ocrsearch/ocrsearch/ocr"
)

var writeFixture = flag.Bool("write-format-fixture", false, "add an archive of the present format to fixtures/archives, if there is none")

// The fixtures' account has this password, and guards nothing.
const workedPassword = "a password for tests"

// workedArchive has something of everything that a store keeps. Its pages and staff are invented.
func workedArchive(t *testing.T) *Archive {
	var scan bytes.Buffer
	check(t, png.Encode(&scan, image.NewGray(image.Rect(0, 0, 40, 10))))
	scanned := ocr.Document{
		ID: "scan", Title: "市訊", Date: "1958-08-23", Meta: map[string]string{"newspaper": "港報"}, Text: "台北巿",
		Candidates: []string{"台合", "北", "巿市"}, Scores: [][]float32{{0.9, 0.1}, {1}, {0.6, 0.4}},
		Pages: []ocr.Page{{
			Span: ocr.Span{End: 9}, Width: 40, Height: 10,
			Image: &ocr.Image{MediaType: "image/png", Width: 40, Height: 10, Data: scan.Bytes()},
			Lines: []ocr.Line{{Span: ocr.Span{End: 9}, Box: ocr.Box{1, 1, 39, 9}}},
		}},
	}
	a, ctx := newArchive(t, append(harbourPages(), scanned, doc("d", "颱鳳警報"), doc("gone", "撤下的一頁"))...), t.Context()
	correct := func(id string, start, end int, text string) Action {
		edit := Edit{Document: id, Span: ocr.Span{Start: start, End: end}, Text: text}
		return must(a.Correct(ctx, Batch{Author: "editor", Reason: "read from the scan", Edits: []Edit{edit}}))(t)
	}
	correct("scan", 6, 9, "市")
	correct("d", 3, 6, "風")
	must(a.Undo(ctx, "chief", correct("c", 0, 3, "公").ID))(t)
	clean := newDelivery(t, nil).write("clean.txt", "防波堤")
	must(a.Add(ctx, ImportOptions{Clean: []string{clean}}, doc("d", "颱凰警報")))(t)
	must(a.Delete(ctx, "chief", "gone"))(t)
	must(a.Decide(ctx, "editor",
		Decision{Term: "防波堤", Variant: "防波坦", Verdict: Accepted, Note: "seen on the scan"},
		Decision{Term: "鐵路局", Variant: "公路局", Verdict: Rejected}))(t)
	must(a.Propose(ctx, Proposal{Kind: ProposedCorrection, Document: "a", Span: ocr.Span{End: 3}, Text: "貨"}))(t)
	check(t, a.AddAccount(ctx, "chief", "editor", workedPassword))
	must(a.NewToken(ctx, "chief", "nightly"))(t)
	return a
}

// contents describes all that an archive keeps.
func contents(t *testing.T, a *Archive) string {
	ctx := t.Context()
	var (
		all struct {
			Counts           Counts
			Documents        []*Record
			Images           []string
			Decisions        []Decision
			Proposals        []Proposal
			Accounts, Tokens []Account
			Log              []Action
		}
		err error
	)
	for record, err := range a.Documents(ctx) {
		check(t, err)
		all.Documents = append(all.Documents, record)
		for i, page := range record.Pages {
			if page.Image != nil {
				all.Images = append(all.Images, fmt.Sprintf("%x", sha256.Sum256(must(a.Image(ctx, record.ID, i))(t).Data)))
			}
		}
	}
	all.Counts, all.Decisions = must(a.Stats(ctx))(t).Counts, must(a.Decisions(ctx))(t)
	all.Accounts, all.Tokens = must(a.Accounts(ctx))(t), must(a.Tokens(ctx))(t)
	all.Proposals, _, err = a.Proposals(ctx, ProposalQuery{})
	check(t, err)
	all.Log, _, err = a.Log(ctx, LogQuery{})
	check(t, err)
	return string(must(json.MarshalIndent(all, "", " "))(t)) + "\n"
}

// wantWorked checks that a copy of workedArchive holds the same, and that its past can still be undone.
func wantWorked(t *testing.T, a *Archive, want string) {
	t.Helper()
	if got := contents(t, a); got != want {
		t.Errorf("the archive holds %s\nwant %s", got, want)
	}
	wantSound(t, a)
	wantHits(t, a, "防波堤", "a", "b")
	wantHits(t, a, "台北市", "scan")
	must(a.LogIn(t.Context(), "editor", workedPassword))(t)
	deletions, _, err := a.Log(t.Context(), LogQuery{Kind: ActionDelete})
	check(t, err)
	must(a.Undo(t.Context(), "chief", deletions[0].ID))(t)
	wantHits(t, a, "撤下", "gone")
}

func backUp(t *testing.T, a *Archive) []byte {
	path := filepath.Join(t.TempDir(), "backup")
	must(a.Backup(t.Context(), path))(t)
	if files := must(os.ReadDir(filepath.Dir(path)))(t); len(files) != 1 {
		t.Errorf("the backup is the files %v", files)
	}
	return must(os.ReadFile(path))(t)
}

func TestARestoredArchiveHoldsTheSame(t *testing.T) {
	original := workedArchive(t)
	session := must(original.LogIn(t.Context(), "editor", workedPassword))(t)
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	must(w.Write(backUp(t, original)))(t)
	check(t, w.Close())

	restored := must(Restore(t.Context(), "backup.gz", &packed, filepath.Join(t.TempDir(), "new"), Options{}))(t)
	defer func() { check(t, restored.Close()) }()
	wantWorked(t, restored, contents(t, original))
	if _, err := restored.SessionAccount(t.Context(), session.Secret); err == nil || restored.identity == original.identity {
		t.Error("the copy shares the original's sessions, or its identity")
	}
}

func TestRestoringNeverHarms(t *testing.T) {
	a := workedArchive(t)
	backup := backUp(t, a)
	_, err := Restore(t.Context(), "backup", bytes.NewReader(backup), a.folder.dir, Options{})
	wantError(t, err, ErrConflict)
	_, err = a.Backup(t.Context(), a.folder.path(storeFile))
	wantError(t, err, ErrInvalid)

	newer := bytes.Clone(backup)
	newer[63]++
	for _, c := range []struct {
		kind    error
		content []byte
	}{
		{ErrInvalid, nil},
		{ErrInvalid, []byte("a letter")},
		{ErrDamaged, backup[:len(backup)/2]},
		{ErrDamaged, bytes.Replace(backup, []byte("明年完工"), []byte("今年完工"), 1)},
		{ErrNewer, newer},
	} {
		dir := filepath.Join(t.TempDir(), "new")
		_, err := Restore(t.Context(), "monday.backup", bytes.NewReader(c.content), dir, Options{})
		if wantError(t, err, c.kind); !strings.HasPrefix(err.Error(), "monday.backup") {
			t.Errorf("%v: it does not name the backup", err)
		}
		if _, err := os.Stat(dir); err == nil {
			t.Errorf("%v: a folder was left", c.kind)
		}
	}
}

// A fixture is never written again: it stands for the archives that people have.
func TestArchivesOfEveryFormatOpenWhole(t *testing.T) {
	fixture := func(version int) string { return filepath.Join("fixtures", "archives", fmt.Sprint("format-", version)) }
	if _, err := os.Stat(fixture(store.Version())); err != nil && *writeFixture {
		a, dir := workedArchive(t), fixture(store.Version())
		check(t, os.MkdirAll(dir, 0o750))
		check(t, os.WriteFile(dir+".json", []byte(contents(t, a)), 0o600))
		check(t, a.Close())
		check(t, os.WriteFile(filepath.Join(dir, storeFile), must(os.ReadFile(a.folder.path(storeFile)))(t), 0o600))
	}
	for version := 1; version <= store.Version(); version++ {
		dir := t.TempDir()
		check(t, os.CopyFS(dir, os.DirFS(fixture(version))))
		wantWorked(t, openArchive(t, dir, Options{}), string(must(os.ReadFile(fixture(version)+".json"))(t)))
	}
}
