package indexer_test

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/ocrsearch/ocrsearch/indexer"
	"github.com/ocrsearch/ocrsearch/indexer/internal/enginetest"
	"github.com/ocrsearch/ocrsearch/internal/probe"
)

var must = enginetest.Must

func open(t testing.TB, dir string, options indexer.BleveOptions) indexer.Engine {
	t.Helper()
	engine, err := indexer.OpenBleve(t.Context(), dir, options)
	must(t, err)
	t.Cleanup(func() { must(t, engine.Close()) })
	return engine
}

func files(t testing.TB, dir, pattern string) []string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(dir, pattern))
	must(t, err)
	return paths
}

func TestConformance(t *testing.T) {
	enginetest.Run(t, func(t *testing.T) enginetest.Opener {
		dir := filepath.Join(t.TempDir(), "index")
		return func() indexer.Engine { return open(t, dir, indexer.BleveOptions{}) }
	})
}

func TestOneWriterOrManyReaders(t *testing.T) {
	dir := t.TempDir()
	reading := indexer.BleveOptions{ReadOnly: true}
	refused := func(options indexer.BleveOptions) {
		t.Helper()
		if _, err := indexer.OpenBleve(t.Context(), dir, options); !errors.Is(err, indexer.ErrInUse) {
			t.Errorf("opening with %+v gave %v", options, err)
		}
	}
	var model enginetest.Model
	writer := open(t, dir, indexer.BleveOptions{})
	model.Apply(t, writer, enginetest.Numbered(1, 5, "page"))
	refused(indexer.BleveOptions{})
	refused(reading)

	time.AfterFunc(50*time.Millisecond, func() { _ = writer.Close() })
	patient := open(t, dir, indexer.BleveOptions{ReadOnly: true, Wait: time.Minute})
	for _, reader := range []indexer.Engine{patient, open(t, dir, reading)} {
		model.Check(t, reader, probe.Everything())
		for _, err := range []error{reader.Apply(t.Context(), indexer.Batch{}), reader.Compact(t.Context()), reader.Rebuild(t.Context(), nil)} {
			if !errors.Is(err, indexer.ErrReadOnly) {
				t.Errorf("a reader's change gave %v", err)
			}
		}
	}
	refused(indexer.BleveOptions{Wait: 30 * time.Millisecond})
}

func TestReaderOfMissingIndexCreatesNothing(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "index")
	new(enginetest.Model).Check(t, open(t, dir, indexer.BleveOptions{ReadOnly: true}), probe.Everything())
	if _, err := os.Stat(dir); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("the folder: %v", err)
	}
}

// A copy of the folder in the midst of a rebuild is what a crash would leave.
func TestCrashInRebuildLeavesOldIndex(t *testing.T) {
	dir, crashed := t.TempDir(), t.TempDir()
	engine := open(t, dir, indexer.BleveOptions{})
	var old enginetest.Model
	old.Apply(t, engine, enginetest.Numbered(1, 5, "old"))
	must(t, engine.Rebuild(t.Context(), func(w indexer.Writer) error {
		must(t, w.Apply(t.Context(), enginetest.Numbered(1, 9, "new")))
		time.Sleep(100 * time.Millisecond) // for scorch to finish tidying its files
		return os.CopyFS(crashed, os.DirFS(dir))
	}))
	old.Check(t, open(t, crashed, indexer.BleveOptions{}), probe.Everything())
	for _, dir := range []string{dir, crashed} {
		if left := files(t, dir, "bleve-*"); len(left) != 1 {
			t.Errorf("generations left: %v", left)
		}
	}
}

func TestCompactRewritesOnlyWhatIsNew(t *testing.T) {
	dir := t.TempDir()
	engine := open(t, dir, indexer.BleveOptions{})
	var model enginetest.Model
	add := func(first int64, batches int) []string {
		for i := range int64(batches) {
			model.Apply(t, engine, enginetest.Numbered(first+100*i, 100, "page"))
		}
		must(t, engine.Compact(t.Context()))
		return files(t, dir, "*/*.zap")
	}
	large := add(1, 82)
	if len(large) != 1 {
		t.Fatalf("an import left %d segments", len(large))
	}
	if after := add(10_000, 2); len(after) != 2 || after[0] != large[0] {
		t.Errorf("adding to %v left %v", large, after)
	}
	for key := range int64(30) {
		model.Apply(t, engine, enginetest.Numbered(key+1, 1, "corrected"))
	}
	if after := files(t, dir, "*/*.zap"); len(after) > 11 || after[0] != large[0] {
		t.Errorf("single changes left %v", after)
	}
	model.Check(t, engine, probe.Token("page"), probe.Token("corrected"))
}
