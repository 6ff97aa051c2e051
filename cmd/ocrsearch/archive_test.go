package main

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/ocr"
)

const harbourLines = `{"id":"a","text":"漁船停在防波堤內"}
{"id":"b","text":"新的防波坦明年完工"}
`

// desk runs commands on one archive.
type desk struct {
	t   *testing.T
	dir string
}

func newDesk(t *testing.T) desk { return desk{t, filepath.Join(t.TempDir(), "archive")} }

// expect runs a command line, checks its status, and looks for each part in what it printed.
func (d desk) expect(status int, stdin, line string, parts ...string) outcome {
	d.t.Helper()
	o := run(d.t, stdin, append(strings.Fields(line), "--data", d.dir)...)
	if o.status != status {
		d.t.Fatalf("%s exits %d, want %d: %s%s", line, o.status, status, o.stdout, o.stderr)
	}
	for _, part := range parts {
		if !strings.Contains(o.stdout+o.stderr, part) {
			d.t.Errorf("%s: want %q in\n%s%s", line, part, o.stdout, o.stderr)
		}
	}
	return o
}

func (d desk) work(work func(*ocrsearch.Archive) error) {
	d.t.Helper()
	archive, err := ocrsearch.Open(d.t.Context(), d.dir, ocrsearch.Options{})
	if err == nil {
		err = errors.Join(work(archive), archive.Close())
	}
	if err != nil {
		d.t.Fatal(err)
	}
}

func TestIndexSaysWhatItDid(t *testing.T) {
	d := newDesk(t)
	d.expect(0, harbourLines, "index -", "2 documents added, 0 replaced, 0 unchanged, 0 skipped", "Mined ")
	o := d.expect(1, harbourLines+"{broken\n"+`{"id":"a","text":"貨船"}`, "index --json -", "standard input:3", "1 item could not be read")
	var report ocrsearch.ImportReport
	if err := json.Unmarshal([]byte(o.stdout), &report); err != nil || report.Replaced != 1 || report.Unchanged != 2 || report.Skipped != 1 {
		t.Errorf("%s: %v", o.stdout, err)
	}
	d.expect(1, harbourLines+strings.Repeat("{broken\n", faultsShown+7), "index -", "7 more faults not shown")
	d.expect(0, "", "stats --json", `"documents": 2`)
	d.expect(0, "", "mine", "from 2 documents")
}

func TestAWrongCallOrADryRunMakesNoArchive(t *testing.T) {
	d, pages := newDesk(t), writeFile(t, "pages.jsonl", harbourLines)
	d.expect(0, "", "index --dry-run "+pages, "pages.jsonl: JSON Lines, 2 documents", "nothing stored", "2 documents added")
	d.expect(1, "", "index "+pages+" missing.txt", "missing.txt")
	d.expect(1, "", "index --clean missing.txt "+pages, "missing.txt")
	d.expect(1, "", "stats", "there is no archive", "ocrsearch index")
	for _, line := range []string{
		"index", "index - -", "index --memory 512 -", "index --engine solr -", "index --engine opensearch --engine-url 9200 -",
		"index --encoding klingon -", "decision", "decision frobnicate", "decision accept 鐵路", "decision accept 鐵路 铁路", "undo last",
		"log --kind typo", "proposal list --status typo",
	} {
		d.expect(2, "", line)
	}
	if _, err := os.Stat(d.dir); err == nil {
		t.Error("the folder was made")
	}
	t.Setenv(dataVariable, "")
	if o := run(t, "", "stats"); o.status != 2 || !strings.Contains(o.stderr, "--data") {
		t.Errorf("%+v", o)
	}
}

func TestReviewingFromTheCommandLine(t *testing.T) {
	d := newDesk(t)
	d.expect(0, harbourLines, "index -")
	const search = "search --mode clusters --json 防波堤"
	d.expect(0, "", "decision add --author editor 防波堤 防波坦", "Log entry 2, decide: accepted 防波坦 for 防波堤")
	d.expect(0, "", "decision accept 防波堤 防波坦", "Nothing changed")
	d.expect(0, "", search, "明年完工")
	exported := d.expect(0, "", "decision export", "防波堤,防波坦,accepted,,editor").stdout
	d.expect(0, "", "undo 2", "Log entry 3, undo")
	d.expect(0, "", "decision list --json", "[]")
	d.expect(0, exported, "decision import -", "Log entry 4")
	d.expect(0, "", "decision swap 防波堤 防波坦")
	d.expect(0, "", "decision list 防波坦", "防波坦  防波堤   accepted")
	d.expect(0, "", "log --author editor", "[undone by 3]")
	d.expect(0, "", "log --limit 1", "1 of 5 shown")

	d.work(func(a *ocrsearch.Archive) error {
		_, err := a.Propose(t.Context(), ocrsearch.Proposal{
			Kind: ocrsearch.ProposedCorrection, Document: "b", Span: ocr.Span{Start: 12, End: 15}, Text: "堤", Note: "see\nthe \x1b[2Jscan",
		})
		return err
	})
	d.expect(0, "", "proposal list", "坦 → 堤 (see the  [2Jscan)")
	d.expect(0, "", "proposal accept 1")
	d.expect(1, "", "proposal dismiss 1", "accepted already")
	d.expect(0, `{"id":"b","text":"新的防波提明年完工"}`, "index -", "changed under 1 correction")
	d.expect(0, "", "stale list", "坦 → 堤")
	d.expect(0, "", "stale dismiss b")
	d.expect(0, "", "stale list", "No correction is stale")

	d.expect(1, "", "delete a typo", `no document "typo"; nothing was deleted`)
	d.expect(0, "", "delete --purge a", "purge: a")
	d.expect(0, "", "stats", "Documents    1")
}

func TestAccountsAndTokensAreMadeByCommand(t *testing.T) {
	d := newDesk(t)
	d.expect(0, harbourLines, "index -")
	_, made, _ := strings.Cut(d.expect(0, "", "account add first").stdout, "Password: ")
	d.expect(0, "a typed password\r\n", "account add --password-stdin second")
	d.expect(1, "", "account password --password-stdin second", "8 to 256 characters")
	token := d.expect(0, "", "token add nightly").stdout
	d.work(func(a *ocrsearch.Archive) error {
		_, first := a.LogIn(t.Context(), "first", strings.TrimSpace(made))
		_, second := a.LogIn(t.Context(), "second", "a typed password")
		_, script := a.TokenAccount(t.Context(), strings.TrimSpace(token))
		return errors.Join(first, second, script)
	})
	d.expect(0, "", "account remove first")
	d.expect(0, "", "token revoke nightly")
	d.expect(0, "", "account list", "second")
	d.expect(0, "", "stats", "1 account, 0 tokens")
}

func TestCheckingBackingUpAndRestoring(t *testing.T) {
	d, backup := newDesk(t), filepath.Join(t.TempDir(), "backup")
	d.expect(0, harbourLines, "index -")
	d.expect(0, "", "backup "+backup, "verified", "2 documents")
	d.expect(1, "", "backup "+backup, "--force")
	d.expect(0, "", "backup --force "+backup)
	d.expect(1, "", "restore "+backup, "holds an archive already")
	newDesk(t).expect(0, "", "restore "+backup, "2 documents")
	newDesk(t).expect(0, d.expect(0, "", "backup -").stdout, "restore -", "2 documents")

	if err := os.RemoveAll(filepath.Join(d.dir, "index")); err != nil {
		t.Fatal(err)
	}
	d.expect(1, "", "check", "index: the index is missing", "--repair")
	d.expect(0, "", "check --repair", "No fault", "2 documents compared")
	d.expect(0, "", "reindex", "Indexed 2 documents in bleve")
}

func TestProgressGivesARateAndTheTimeLeft(t *testing.T) {
	reading := ocrsearch.Progress{Stage: ocrsearch.StageReading, Documents: 5000, Done: 25, Total: 100}
	if got := describeProgress(reading, 10*time.Second, true); got != "reading: [====            ] 25%, 5,000 documents, 500 a second, 30s left" {
		t.Error(got)
	}
	reading.Total = 0
	if got := describeProgress(reading, 10*time.Second, false); got != "reading: 5,000 documents, 500 a second" {
		t.Error(got)
	}
}
