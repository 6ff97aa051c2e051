//go:build unix

package durability

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/fixtures"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// work holds the binary and its inputs. Anyone may read it, as one test runs as another user.
var work string

// The first delivery fills more than one transaction; the second is small enough to update the model.
const firstPages, secondPages = 2600, 100

// hang is far more than any command here takes, even on a busy machine.
const hang = 5 * time.Minute

func TestMain(m *testing.M) {
	var err error
	if work, err = os.MkdirTemp("", "durability"); err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(work) }()
	if out, err := exec.Command("go", "build", "-buildvcs=false", "-o", inWork("ocrsearch"), "../../cmd/ocrsearch").CombinedOutput(); err != nil {
		log.Panicf("%v: %s", err, out)
	}
	if err := errors.Join(os.Chmod(work, 0o755), writeInputs()); err != nil {
		log.Panic(err)
	}
	m.Run()
}

func inWork(name string) string { return filepath.Join(work, name) }

// writeInputs makes pages of stretches of the demo's true text, with some characters misread.
func writeInputs() error {
	var text []rune
	for decoder := json.NewDecoder(strings.NewReader(fixtures.DemoTruth())); decoder.More(); {
		var d struct{ Text string }
		if err := decoder.Decode(&d); err != nil {
			return err
		}
		text = append(text, []rune(d.Text)...)
	}
	random := rand.New(rand.NewPCG(8, 8))
	misread := map[rune]rune{'堤': '坦', '風': '鳳', '路': '略', '港': '巷', '日': '曰', '已': '己', '人': '入', '大': '太'}
	pages := func(from, to int) []byte {
		var file bytes.Buffer
		for i := from; i < to; i++ {
			start := random.IntN(len(text) - 60)
			page := strings.Map(func(r rune) rune {
				if wrong, ok := misread[r]; ok && random.IntN(6) == 0 {
					return wrong
				}
				return r
			}, string(text[start:start+60]))
			_ = json.NewEncoder(&file).Encode(ocr.Document{ID: fmt.Sprint("p", i), Text: page}) // strings cannot fail
		}
		return file.Bytes()
	}
	return errors.Join(
		os.WriteFile(inWork("first.jsonl"), pages(0, firstPages), 0o644),
		os.WriteFile(inWork("second.jsonl"), pages(firstPages-secondPages/2, firstPages+secondPages/2), 0o644),
		os.WriteFile(inWork("late.jsonl"), pages(0, 3*secondPages), 0o644),
		os.WriteFile(inWork("topics.tsv"), []byte("1\t防波堤\n2\t颱風警報\n3\t鐵路局\n4\t港務局\n5\t工人\n6\tharbour\n"), 0o644),
		os.WriteFile(inWork("clean.txt"), []byte("小巷務必保持清潔。\n"), 0o644),
		os.WriteFile(inWork("decisions.csv"), []byte("term,variant,verdict\n防波堤,防波坦,rejected\n鐵路局,公路局,accepted\n"), 0o644),
	)
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// command is one run of the binary on an archive.
type command struct {
	*exec.Cmd
	stdout, stderr bytes.Buffer
}

func newCommand(t *testing.T, dir string, args ...string) *command {
	ctx, cancel := context.WithTimeout(t.Context(), hang)
	t.Cleanup(cancel)
	c := &command{Cmd: exec.CommandContext(ctx, inWork("ocrsearch"), append(args[:len(args):len(args)], "--data", dir)...)}
	c.Dir, c.Stdout, c.Stderr = work, &c.stdout, &c.stderr
	return c
}

func (c *command) succeed(t *testing.T) string {
	t.Helper()
	if err := c.Run(); err != nil {
		t.Fatalf("%q: %v\n%s%s", c.Args[1:], err, &c.stdout, &c.stderr)
	}
	return c.stdout.String()
}

// fail expects the exit status 1 and a message with the advice in it.
func (c *command) fail(t *testing.T, advice string) {
	t.Helper()
	if err := c.Run(); c.ProcessState.ExitCode() != 1 || !strings.Contains(c.stderr.String(), advice) {
		t.Fatalf("%q: %v; want the status 1 and %q\n%s%s", c.Args[1:], err, advice, &c.stdout, &c.stderr)
	}
}

func succeed(t *testing.T, dir string, args ...string) string {
	t.Helper()
	return newCommand(t, dir, args...).succeed(t)
}

var runTopics = []string{"run", "--topics", "topics.tsv"}

// copyArchive gives a copy of a folder that nobody has open, or a new name if there is no folder.
func copyArchive(t *testing.T, dir string) string {
	copied := filepath.Join(t.TempDir(), "archive")
	if _, err := os.Stat(dir); !errors.Is(err, fs.ErrNotExist) {
		check(t, os.CopyFS(copied, os.DirFS(dir)))
	}
	return copied
}

// truth is what the store holds: each document's texts, and under "" the decisions and accounts.
type truth map[string]string

func readTruth(t *testing.T, dir string) truth {
	t.Helper()
	held := truth{"": ""}
	a, err := ocrsearch.Open(t.Context(), dir, ocrsearch.Options{Lazy: true})
	if errors.Is(err, ocrsearch.ErrNotFound) {
		return held
	}
	check(t, err)
	defer func() { check(t, a.Close()) }()
	for r, err := range a.Documents(t.Context()) {
		check(t, err)
		held[r.ID] = fmt.Sprint(r.Text, r.Corrected, len(r.Stale))
	}
	decisions, err := a.Decisions(t.Context())
	check(t, err)
	for _, d := range decisions {
		held[""] += fmt.Sprintln(d.Term, d.Variant, d.Verdict)
	}
	accounts, err := a.Accounts(t.Context())
	check(t, err)
	for _, account := range accounts {
		held[""] += fmt.Sprintln(account.Name)
	}
	return held
}
