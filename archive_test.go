package ocrsearch

import (
	"context"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/ocrsearch/ocrsearch/indexer"
	"github.com/ocrsearch/ocrsearch/internal/store"
	"github.com/ocrsearch/ocrsearch/ocr"
)

func harbourPages() []ocr.Document {
	return []ocr.Document{doc("a", "漁船停在防波堤內"), doc("b", "新的防波坦明年完工"), doc("c", "鐵路局招募工人")}
}

// wantHits checks the ids that a search finds, in any order. Clusters mode guesses nothing by
// itself in so few pages, and follows decisions.
func wantHits(t testing.TB, a *Archive, query string, want ...string) {
	t.Helper()
	var got []string
	for _, hit := range must(a.Search(t.Context(), SearchRequest{Query: query, Mode: ModeClusters}))(t).Hits {
		got = append(got, hit.ID)
	}
	if slices.Sort(got); !slices.Equal(got, want) {
		t.Errorf("%s finds %q, want %q", query, got, want)
	}
}

func wantSound(t testing.TB, a *Archive) {
	t.Helper()
	if report := must(a.Check(t.Context()))(t); !report.Sound() {
		t.Errorf("the check finds %+v", report)
	}
}

// closedArchive gives the folder of an archive that nobody has open.
func closedArchive(t testing.TB, documents ...ocr.Document) string {
	a := newArchive(t, documents...)
	check(t, a.Close())
	return a.folder.dir
}

func modelFile(t testing.TB, dir string) string {
	t.Helper()
	names := folder{dir: dir}.models()
	if len(names) != 1 {
		t.Fatalf("the model files are %q", names)
	}
	return filepath.Join(dir, names[0])
}

// storeOnly stores documents as an import does that is killed before it indexes them.
func storeOnly(t testing.TB, dir string, documents ...ocr.Document) {
	a := openArchive(t, dir, Options{Create: true, Lazy: true})
	var steps []store.Step
	for _, d := range documents {
		steps = append(steps, store.Step{Document: new(must(store.Prepare(d))(t))})
	}
	check(t, a.store.Put(t.Context(), &store.Import{Author: "killed"}, steps))
	check(t, a.Close())
}

func TestOpeningSaysWhatIsWrong(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "missing")
	emptied := closedArchive(t, harbourPages()...)
	check(t, os.Truncate(filepath.Join(emptied, storeFile), 0))
	for _, c := range []struct {
		dir     string
		options Options
		kind    error
		advice  string
	}{
		{missing, Options{}, ErrNotFound, "ocrsearch index"},
		{modelFile(t, emptied), Options{Create: true}, ErrInvalid, "is a file"},
		{emptied, Options{Create: true}, ErrDamaged, "ocrsearch restore"},
		{missing, Options{Create: true, Engine: "solr"}, ErrInvalid, "bleve or opensearch"},
		{missing, Options{Create: true, EngineURL: "localhost:9200"}, ErrInvalid, "https://"},
		{missing, Options{Create: true, EngineURL: "http://admin:secret@127.0.0.1:1"}, ErrInvalid, "environment"},
		{t.TempDir(), Options{Create: true, Engine: "opensearch"}, ErrInvalid, "--engine-url"},
	} {
		_, err := Open(t.Context(), c.dir, c.options)
		if wantError(t, err, c.kind); !strings.Contains(err.Error(), c.advice) || strings.Contains(err.Error(), "secret") {
			t.Errorf("%v: want %q in it", err, c.advice)
		}
	}
	if _, err := os.Stat(missing); err == nil {
		t.Error("a refused call made the folder")
	}
}

func TestOpeningASoundArchiveMendsNothing(t *testing.T) {
	dir := closedArchive(t, harbourPages()...)
	before := modelFile(t, dir)
	var said strings.Builder
	wantHits(t, openArchive(t, dir, Options{Logger: slog.New(slog.NewTextHandler(&said, nil))}), "防波堤", "a")
	if modelFile(t, dir) != before || said.Len() > 0 {
		t.Errorf("opening mined, or said %q", said.String())
	}
}

func TestOpeningCatchesUpWithTheStore(t *testing.T) {
	dir := closedArchive(t, harbourPages()...)
	before := modelFile(t, dir)
	storeOnly(t, dir, doc("a", "漁船出港"), doc("d", "防波堤受損"))
	a := openArchive(t, dir, Options{})
	wantHits(t, a, "防波堤", "d")
	wantSound(t, a)
	if modelFile(t, dir) != before {
		t.Error("opening mined, though it had a model")
	}
}

func TestDerivedFilesAreFoundFaultyAndMadeAgain(t *testing.T) {
	other := closedArchive(t, doc("x", "防波堤"))
	eachIndexFile := func(dir, pattern string, harm func(string) error) {
		paths := must(filepath.Glob(filepath.Join(dir, indexFolder, "*", pattern)))(t)
		if len(paths) == 0 {
			t.Fatalf("the index has no %s", pattern)
		}
		for _, path := range paths {
			check(t, harm(path))
		}
	}
	cut := func(path string) error { return os.Truncate(path, must(os.Stat(path))(t).Size()/2) }
	flip := func(path string) error {
		content := must(os.ReadFile(path))(t)
		content[len(content)/2] ^= 0xff
		return os.WriteFile(path, content, 0o600)
	}
	for name, harm := range map[string]func(dir string){
		"index missing":     func(dir string) { check(t, os.RemoveAll(filepath.Join(dir, indexFolder))) },
		"index cut short":   func(dir string) { eachIndexFile(dir, "*.zap", cut) },
		"index flipped":     func(dir string) { eachIndexFile(dir, "*.zap", flip) },
		"index lost a file": func(dir string) { eachIndexFile(dir, "*.bolt", os.Remove) },
		"index of another": func(dir string) {
			check(t, os.RemoveAll(filepath.Join(dir, indexFolder)))
			check(t, os.CopyFS(filepath.Join(dir, indexFolder), os.DirFS(filepath.Join(other, indexFolder))))
		},
		"index ahead": func(dir string) {
			earlier := must(os.ReadFile(filepath.Join(dir, storeFile)))(t)
			a := openArchive(t, dir, Options{})
			must(a.Delete(t.Context(), "staff", "a"))(t)
			check(t, a.Close())
			check(t, os.WriteFile(filepath.Join(dir, storeFile), earlier, 0o600))
		},
		"model missing":   func(dir string) { check(t, os.Remove(modelFile(t, dir))) },
		"model cut short": func(dir string) { check(t, cut(modelFile(t, dir))) },
		"model flipped":   func(dir string) { check(t, flip(modelFile(t, dir))) },
	} {
		t.Run(name, func(t *testing.T) {
			dir := closedArchive(t, harbourPages()...)
			harm(dir)
			a := openArchive(t, dir, Options{Lazy: true})
			report := must(a.Check(t.Context()))(t)
			if ofIndex := strings.HasPrefix(name, "index"); len(report.Store) > 0 || (len(report.Index) > 0) != ofIndex || (len(report.Model) > 0) == ofIndex {
				t.Errorf("the check finds %+v", report)
			}
			wantHits(t, a, "防波堤", "a")
			wantSound(t, a)
		})
	}
}

func TestCheckComparesTheIndexWithTheStore(t *testing.T) {
	a, ctx := newArchive(t, harbourPages()...), t.Context()
	right, _, err := a.nextBatch(ctx, 0, 3)
	check(t, err)
	first := right.Put[0]
	for name, wrong := range map[string]indexer.Batch{
		"lost":         {Delete: []int64{first.Key}},
		"stray":        {Put: []indexer.Entry{{Key: 99, Tokens: first.Tokens, Body: first.Body}}},
		"wrong body":   {Put: []indexer.Entry{{Key: first.Key, Tokens: first.Tokens, Body: right.Put[1].Body}}},
		"wrong tokens": {Put: []indexer.Entry{{Key: first.Key, Tokens: right.Put[2].Tokens, Body: first.Body}}},
	} {
		wrong.Mark = right.Mark
		check(t, a.engine.Apply(ctx, wrong))
		if report := must(a.Check(ctx))(t); len(report.Index) != 1 {
			t.Errorf("%s: the check finds %+v", name, report)
		}
		check(t, a.Reindex(ctx))
		wantSound(t, a)
	}
}

func TestTwoOpenersSeeEachOthersWorkAtOnce(t *testing.T) {
	server, ctx := newArchive(t, harbourPages()...), t.Context()
	wantHits(t, server, "防波堤", "a")
	command := openArchive(t, server.folder.dir, Options{})

	decision := must(command.Decide(ctx, "staff", Decision{Term: "防波堤", Variant: "防波坦", Verdict: Accepted}))(t)
	wantHits(t, server, "防波堤", "a", "b")
	must(command.Add(ctx, ImportOptions{}, doc("d", "防波堤受損")))(t)
	must(command.Delete(ctx, "staff", "a"))(t)
	wantHits(t, server, "防波堤", "b", "d")
	if mined := must(server.Stats(ctx))(t).Mining; mined.Documents != 4 {
		t.Errorf("the server's model is %+v", mined)
	}
	must(server.Undo(ctx, "staff", decision.ID))(t)
	check(t, command.Reindex(ctx))
	wantHits(t, command, "防波堤", "d")
	check(t, server.Close())
	wantHits(t, command, "防波堤", "d")
}

func TestAServerMakesUpForAWriterThatDied(t *testing.T) {
	server := newArchive(t, harbourPages()...)
	wantHits(t, server, "受損")
	storeOnly(t, server.folder.dir, doc("d", "防波堤受損"))
	check(t, server.Ready(t.Context()))
	server.upkeep.jobs.Wait()
	wantHits(t, server, "受損", "d")
}

func TestSearchesAndChangesGoOnDuringRebuilds(t *testing.T) {
	server, ctx := newArchive(t, harbourPages()...), t.Context()
	command := openArchive(t, server.folder.dir, Options{})
	var writers, readers sync.WaitGroup
	repeat := func(job func(i int) error) {
		writers.Go(func() {
			for i := range 4 {
				if err := job(i); err != nil {
					t.Error(err)
				}
			}
		})
	}
	repeat(func(int) error { return command.Reindex(ctx) })
	repeat(func(int) error { _, err := server.Mine(ctx, MineOptions{}); return err })
	repeat(func(i int) error {
		_, err := command.Add(ctx, ImportOptions{}, doc(fmt.Sprint(i), "颱風警報"))
		return err
	})
	repeat(func(i int) error {
		_, err := server.Correct(ctx, Batch{Author: "staff", Edits: []Edit{{Document: "c", Text: fmt.Sprint("issue", i, " ")}}})
		return err
	})
	repeat(func(int) error {
		report, err := command.Check(ctx)
		if err == nil && !report.Sound() {
			err = fmt.Errorf("a check amid changes finds %+v", report)
		}
		return err
	})
	working, done := context.WithCancel(ctx)
	readers.Go(func() {
		for sleep(working, time.Millisecond) == nil {
			if result, err := server.Search(ctx, SearchRequest{Query: "防波堤", Mode: ModeExact}); err != nil || result.Total != 1 {
				t.Errorf("a search gives %+v, %v", result, err)
				return
			}
		}
	})
	writers.Wait()
	done()
	readers.Wait()
	server.upkeep.jobs.Wait()
	wantHits(t, server, "颱風警報", "0", "1", "2", "3")
	wantHits(t, server, "issue3", "c")
	wantSound(t, server)
}

func TestWaitingForAStuckProcessEnds(t *testing.T) {
	a := openArchive(t, closedArchive(t, harbourPages()...), Options{Patience: 5 * time.Millisecond})
	defer must(a.folder.tryLock(mineLock, false))(t)()
	_, err := a.Mine(t.Context(), MineOptions{})
	wantError(t, err, ErrBusy)

	unlock := must(a.folder.tryLock(indexLock, false))(t)
	_, err = a.Add(t.Context(), ImportOptions{}, doc("d", "防波堤受損"))
	wantError(t, err, ErrBusy)
	// Staff work is stored all the same, and shows with the next change.
	must(a.Delete(t.Context(), "staff", "a"))(t)
	unlock()
	must(a.Delete(t.Context(), "staff", "c"))(t)
	wantHits(t, a, "防波堤", "d")
}

func TestTheWorstDocumentsComeFirst(t *testing.T) {
	a := newArchive(t,
		doc("right", "The harbour board met on Tuesday to consider the new breakwater."),
		doc("poor", "The harbour hoard met on Tucsday to consider the new breakwater."),
		doc("ruined", "Tlie liarbour boarcl rnet ou Tucsday to cousider tlie uew brcakwater."),
		doc("short", "xqzv"))
	worst := func(n int) (ids []string) {
		for _, d := range must(a.WorstDocuments(t.Context(), n))(t) {
			ids = append(ids, d.ID)
		}
		return ids
	}
	if got := worst(2); !slices.Equal(got, []string{"ruined", "poor"}) {
		t.Errorf("the worst are %q", got)
	}
	must(a.Delete(t.Context(), "staff", "ruined"))(t)
	if got := worst(1); !slices.Equal(got, []string{"poor"}) {
		t.Errorf("after a deletion, the worst is %q", got)
	}
}
