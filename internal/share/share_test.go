package share

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ocrsearch/ocrsearch/indexer"
	"github.com/ocrsearch/ocrsearch/internal/probe"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func openBleve(dir string) func(context.Context) (indexer.Engine, error) {
	return func(ctx context.Context) (indexer.Engine, error) {
		return indexer.OpenBleve(ctx, filepath.Join(dir, "index"), indexer.BleveOptions{})
	}
}

// join stands for one more process on the folder. The first to make a call holds the index.
func join(t *testing.T, dir string, patience time.Duration) *Engine {
	e := New(Options{Dir: dir, Open: openBleve(dir), Patience: patience})
	t.Cleanup(func() { check(t, e.Close()) })
	return e
}

func pair(t *testing.T, dir string) (holder, caller *Engine) {
	holder, caller = join(t, dir, time.Minute), join(t, dir, time.Minute)
	_, err := holder.Mark(t.Context())
	check(t, err)
	return holder, caller
}

// batchOf has the keys 1 to n, with bodies so large that a scan takes many replies.
func batchOf(n int64, mark string) indexer.Batch {
	batch := indexer.Batch{Mark: mark}
	for key := int64(1); key <= n; key++ {
		batch.Put = append(batch.Put, indexer.Entry{Key: key, Tokens: []string{[]string{"even", "odd"}[key%2]}, Body: bodyOf(key)})
	}
	return batch
}

func bodyOf(key int64) []byte { return bytes.Repeat([]byte{byte(key)}, 20_000) }

func collect(t *testing.T, keys *[]int64) indexer.Visit {
	return func(key int64, body []byte) error {
		if *keys = append(*keys, key); !bytes.Equal(body, bodyOf(key)) {
			t.Errorf("entry %d has another's body", key)
		}
		return nil
	}
}

func wantState(t *testing.T, e *Engine, mark string, entries int) {
	t.Helper()
	gotMark, err := e.Mark(t.Context())
	check(t, err)
	count, err := e.Count(t.Context(), probe.Everything())
	if check(t, err); gotMark != mark || count != entries {
		t.Errorf("the index is at %q with %d entries, want %q with %d", gotMark, count, mark, entries)
	}
}

func TestACallerWorksThroughTheHolder(t *testing.T) {
	for name, folder := range map[string]string{"short": "a", "long": strings.Repeat("long", 40)} {
		t.Run(name, func(t *testing.T) {
			dir, ctx := filepath.Join(t.TempDir(), folder), t.Context()
			holder, caller := pair(t, dir)
			check(t, caller.Apply(ctx, batchOf(40, "first")))
			check(t, errors.Join(caller.Compact(ctx), caller.Verify(ctx)))
			wantState(t, holder, "first", 40)
			var odd, first []int64
			check(t, caller.Scan(ctx, probe.Token("odd"), collect(t, &odd)))
			check(t, caller.First(ctx, probe.Token("even"), 3, collect(t, &first)))
			if len(odd) != 20 || !slices.Equal(first, []int64{2, 4, 6}) {
				t.Errorf("found %v, and first %v", odd, first)
			}

			stop := errors.New("stop")
			if err := caller.Scan(ctx, probe.Everything(), func(int64, []byte) error { return stop }); err != stop {
				t.Errorf("a stopped scan gave %v", err)
			}
			if err := caller.Rebuild(ctx, func(w indexer.Writer) error { return errors.Join(w.Apply(ctx, batchOf(1, "failed")), stop) }); !errors.Is(err, stop) {
				t.Errorf("a failed rebuild gave %v", err)
			}
			wantState(t, caller, "first", 40)
			check(t, caller.Rebuild(ctx, func(w indexer.Writer) error { return w.Apply(ctx, batchOf(3, "second")) }))
			wantState(t, caller, "second", 3)

			socket, err := findSocket(dir)
			check(t, err)
			info, err := os.Stat(filepath.Dir(socket))
			if check(t, err); runtime.GOOS != "windows" && info.Mode().Perm() != 0o700 {
				t.Errorf("the socket's folder has the mode %v", info.Mode())
			}
			check(t, holder.Close())
			if _, err := os.Stat(filepath.Dir(socket)); err == nil {
				t.Error("the holder left its socket's folder behind")
			}
		})
	}
}

func TestAScanOutlivesItsHolder(t *testing.T) {
	holder, caller := pair(t, t.TempDir())
	check(t, holder.Apply(t.Context(), batchOf(200, "first")))
	var keys []int64
	check(t, caller.Scan(t.Context(), probe.Everything(), func(key int64, body []byte) error {
		if len(keys) == 10 {
			check(t, holder.Close())
		}
		return collect(t, &keys)(key, body)
	}))
	if visits := len(keys); visits != 200 || len(slices.Compact(slices.Sorted(slices.Values(keys)))) != 200 || caller.held.Load() == nil {
		t.Errorf("%d visits; the caller holds the index: %v", visits, caller.held.Load() != nil)
	}
}

func TestARebuildOutlivesItsHolder(t *testing.T) {
	holder, caller := pair(t, t.TempDir())
	check(t, caller.Rebuild(t.Context(), func(w indexer.Writer) error {
		check(t, holder.Close())
		return w.Apply(t.Context(), batchOf(3, "rebuilt"))
	}))
	wantState(t, caller, "rebuilt", 3)
}

func TestDamageKeepsItsKind(t *testing.T) {
	dir := t.TempDir()
	check(t, os.Mkdir(filepath.Join(dir, "index"), 0o700))
	check(t, os.WriteFile(filepath.Join(dir, "index", "current"), []byte("nonsense"), 0o600))
	for _, e := range []*Engine{join(t, dir, time.Minute), join(t, dir, time.Minute)} {
		if _, err := e.Mark(t.Context()); !errors.Is(err, indexer.ErrDamaged) {
			t.Errorf("got %v", err)
		}
	}
}

func TestNothingWaitsForEver(t *testing.T) {
	dir := t.TempDir()
	engine, err := openBleve(dir)(t.Context())
	check(t, err)
	defer func() { check(t, engine.Close()) }()
	if _, err := join(t, dir, 50*time.Millisecond).Mark(t.Context()); !errors.Is(err, indexer.ErrInUse) || !strings.Contains(err.Error(), "cannot be reached") {
		t.Errorf("with a holder that has no socket: %v", err)
	}

	// A suspended process still has its connections taken by the system.
	listener, withdraw, err := listen(dir)
	check(t, err)
	defer withdraw()
	if _, err := join(t, dir, 50*time.Millisecond).Mark(t.Context()); !errors.Is(err, indexer.ErrInUse) || !strings.Contains(err.Error(), "has not answered") {
		t.Errorf("with a silent holder at %v: %v", listener.Addr(), err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if _, err := join(t, dir, time.Hour).Mark(ctx); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("a cancelled call gave %v", err)
	}
}

func TestAnAddressCopiedFromAnotherFolderIsIgnored(t *testing.T) {
	original, copied := t.TempDir(), t.TempDir()
	pair(t, original)
	content, err := os.ReadFile(filepath.Join(original, addressFile))
	check(t, err)
	check(t, os.WriteFile(filepath.Join(copied, addressFile), content, 0o600))
	if socket, err := findSocket(copied); err == nil {
		t.Errorf("found %s", socket)
	}
	pair(t, copied)
	wantState(t, join(t, original, 5*time.Second), "", 0)
}
