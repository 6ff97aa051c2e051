package indexer_test

import (
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/ocrsearch/ocrsearch/indexer"
	"github.com/ocrsearch/ocrsearch/indexer/internal/enginetest"
	"github.com/ocrsearch/ocrsearch/internal/probe"
)

// soundIndex gives a closed index of one segment.
func soundIndex(t *testing.T) (string, *enginetest.Model) {
	dir, model := t.TempDir(), new(enginetest.Model)
	engine := open(t, dir, indexer.BleveOptions{})
	model.Apply(t, engine, enginetest.RandomBatch(rand.New(rand.NewPCG(1, 1)), 200, 200))
	must(t, engine.Close())
	return dir, model
}

func copyOf(t *testing.T, dir string) string {
	copied := t.TempDir()
	must(t, os.CopyFS(copied, os.DirFS(dir)))
	return copied
}

// overwrite changes a file in place, as a failing disk would, so that a memory map sees it too.
func overwrite(path string, at int64, with []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	_, err = file.WriteAt(with, at)
	return errors.Join(err, file.Close())
}

func noise(random *rand.Rand, size int64) []byte {
	bytes := make([]byte, size)
	for i := range bytes {
		bytes[i] = byte(random.Int())
	}
	return bytes
}

func sizeOf(t *testing.T, path string) int64 {
	info, err := os.Stat(path)
	must(t, err)
	return info.Size()
}

func TestDamagedIndexSaysSoAndIsMended(t *testing.T) {
	sound, _ := soundIndex(t)
	random := rand.New(rand.NewPCG(2, 2))
	harms := map[string]func(path string, size int64) error{
		"removed":     func(path string, _ int64) error { return os.Remove(path) },
		"emptied":     func(path string, _ int64) error { return os.Truncate(path, 0) },
		"cut short":   func(path string, size int64) error { return os.Truncate(path, min(size/2, 8192)) },
		"zeroed":      func(path string, size int64) error { return overwrite(path, 0, make([]byte, size)) },
		"overwritten": func(path string, size int64) error { return overwrite(path, 0, noise(random, size)) },
		"end spoilt": func(path string, size int64) error {
			return overwrite(path, min(size/2, 8192), noise(random, size-min(size/2, 8192)))
		},
	}
	for _, file := range []string{"current", "*/root.bolt", "*/*.zap"} {
		for name, harm := range harms {
			if file == "current" && name == "removed" {
				continue // that is a missing index
			}
			t.Run(filepath.Base(file)+" "+name, func(t *testing.T) {
				dir := copyOf(t, sound)
				path := files(t, dir, file)[0]
				must(t, harm(path, sizeOf(t, path)))
				var engine indexer.Engine
				for _, readOnly := range []bool{true, false} {
					engine = open(t, dir, indexer.BleveOptions{ReadOnly: readOnly})
					if mark, err := engine.Mark(t.Context()); !errors.Is(err, indexer.ErrDamaged) {
						t.Fatalf("read-only %t: Mark = %q, %v", readOnly, mark, err)
					}
					if readOnly {
						must(t, engine.Close())
					}
				}
				var mended enginetest.Model
				must(t, engine.Rebuild(t.Context(), func(w indexer.Writer) error {
					mended.Apply(t, w, enginetest.Numbered(1, 3, "page"))
					return nil
				}))
				mended.Check(t, engine, probe.Everything())
			})
		}
	}
}

// Damage after opening stands for damage in a segment too large to be checked at opening.
func TestDamageUnderAScanNeverPanicsOrGivesWrongText(t *testing.T) {
	sound, _ := soundIndex(t)
	reader := open(t, sound, indexer.BleveOptions{ReadOnly: true})
	bodies, err := enginetest.Collect(t.Context(), reader, probe.Everything())
	must(t, err)
	random := rand.New(rand.NewPCG(3, 3))
	for round := range 60 {
		dir := copyOf(t, sound)
		engine := open(t, dir, indexer.BleveOptions{})
		path := files(t, dir, "*/*.zap")[0]
		if size := sizeOf(t, path); round%10 == 0 {
			must(t, os.Truncate(path, random.Int64N(size)))
		} else {
			must(t, overwrite(path, random.Int64N(size-400), noise(random, 400)))
		}
		for i := range 20 {
			p := probe.Everything()
			if i > 0 {
				p = enginetest.RandomProbe(random, 3)
			}
			check := func(key int64, body []byte) error {
				if string(body) != bodies[key] {
					t.Fatalf("entry %d came back as %q", key, body)
				}
				return nil
			}
			for _, err := range []error{engine.Scan(t.Context(), p, check), engine.First(t.Context(), p, 5, check)} {
				if err != nil && !errors.Is(err, indexer.ErrDamaged) {
					t.Fatal(err)
				}
			}
		}
		if err := engine.Verify(t.Context()); !errors.Is(err, indexer.ErrDamaged) {
			t.Fatalf("Verify gave %v", err)
		}
		err := engine.Apply(t.Context(), enginetest.Numbered(1000, 100, "page"))
		if err = errors.Join(err, engine.Compact(t.Context())); !errors.Is(err, indexer.ErrDamaged) {
			t.Fatalf("merging the damage gave %v", err)
		}
		must(t, engine.Close())
	}
}

func TestVisitorsPanicIsNotTakenForDamage(t *testing.T) {
	dir, _ := soundIndex(t)
	defer func() {
		if cause := recover(); cause != "a bug" {
			t.Errorf("recovered %v", cause)
		}
	}()
	t.Error(open(t, dir, indexer.BleveOptions{}).Scan(t.Context(), probe.Everything(), func(int64, []byte) error { panic("a bug") }))
}
