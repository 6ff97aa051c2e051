// Package enginetest is the conformance suite that every indexer.Engine passes.
package enginetest

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/ocrsearch/ocrsearch/indexer"
	"github.com/ocrsearch/ocrsearch/internal/probe"
)

// Opener opens one and the same index each time it is called.
type Opener func() indexer.Engine

// Run runs the suite. newIndex gives the Opener of an index that does not exist yet.
func Run(t *testing.T, newIndex func(t *testing.T) Opener) {
	for name, check := range map[string]func(*testing.T, indexer.Engine){
		"a new index is empty":                 newIndexIsEmpty,
		"random changes and probes":            randomChanges,
		"tokens and bodies are kept verbatim":  verbatim,
		"more entries than a result window":    manyEntries,
		"more tokens than a clause limit":      wideProbes,
		"a scan stops when told to":            scanStops,
		"a scan is not disturbed by changes":   scanDuringChanges,
		"rebuilding swaps in one step":         rebuildSwaps,
		"a failed rebuild changes nothing":     rebuildFails,
		"scans go on through changes and more": concurrentUse,
	} {
		t.Run(name, func(t *testing.T) {
			engine := newIndex(t)()
			defer func() { Must(t, engine.Close()) }()
			check(t, engine)
		})
	}
	t.Run("everything outlives closing", func(t *testing.T) { outlivesClosing(t, newIndex(t)) })
}

func newIndexIsEmpty(t *testing.T, e indexer.Engine) {
	Must(t, e.Compact(t.Context()))
	Must(t, e.Verify(t.Context()))
	new(Model).Check(t, e, probe.Everything(), probe.Token("a"), indexer.Probe{})
}

func randomChanges(t *testing.T, e indexer.Engine) {
	random := rand.New(rand.NewPCG(1, 2))
	var model Model
	for round := range 14 {
		batch := RandomBatch(random, 1+random.IntN(120), 400)
		model.Apply(t, e, batch)
		switch round % 5 {
		case 3:
			model.Apply(t, e, batch)
		case 4:
			Must(t, e.Compact(t.Context()))
		}
		model.Check(t, e, probe.Everything())
		for range 6 {
			model.Check(t, e, RandomProbe(random, 3))
		}
	}
	Must(t, e.Verify(t.Context()))
}

func verbatim(t *testing.T, e indexer.Engine) {
	tokens := []string{"A", "a", "湾", "灣", "𠮷", "é", "e\u0301", `"`, `\`, "*", "a*", "a:b", "<&>", "\x01", "1", "01", "true",
		strings.Repeat("台", 85), strings.Repeat("台", 84)}
	everyByte := make([]byte, 1<<20)
	for i := range everyByte {
		everyByte[i] = byte(i)
	}
	batch := indexer.Batch{Mark: `标记 "1"`, Put: []indexer.Entry{{Key: math.MaxInt64}, {Key: math.MaxInt64 - 1, Body: everyByte}}}
	probes := []indexer.Probe{probe.Everything()}
	for i, token := range tokens {
		batch.Put = append(batch.Put, indexer.Entry{Key: int64(i + 1), Tokens: []string{token}, Body: []byte(token)})
		probes = append(probes, probe.Token(token))
	}
	var model Model
	model.Apply(t, e, batch)
	model.Check(t, e, probes...)
}

func manyEntries(t *testing.T, e indexer.Engine) {
	var model Model
	model.Apply(t, e, Numbered(1, 10_500, "page"))
	model.Check(t, e, probe.Token("page"))
	model.CheckFirst(t, e, probe.Everything(), 10_200)
}

func wideProbes(t *testing.T, e indexer.Engine) {
	var batch indexer.Batch
	var singles, pairs []indexer.Probe
	long := indexer.Entry{Key: 1}
	for i := range 70_000 {
		token := fmt.Sprint("t", i)
		singles = append(singles, probe.Token(token))
		if i < 2500 {
			long.Tokens = append(long.Tokens, token)
			pairs = append(pairs, probe.All(probe.Token(token), probe.Token(fmt.Sprint("u", i))))
		}
		if i%833 == 0 {
			batch.Put = append(batch.Put, indexer.Entry{Key: int64(i + 3), Tokens: []string{token, fmt.Sprint("u", i), "page"}})
		}
	}
	batch.Put = append(batch.Put, long, indexer.Entry{Key: 2, Tokens: long.Tokens[:2499]})
	deep := probe.Token("t0")
	for i := range 12 {
		deep = probe.Any(probe.All(deep, probe.Token(fmt.Sprint("t", i))), probe.Token(fmt.Sprint("u", i*833)))
	}
	var model Model
	model.Apply(t, e, batch)
	model.Check(t, e, probe.Any(singles...), probe.All(singles[:2500]...), probe.Any(pairs...),
		probe.All(probe.Token("page"), probe.Any(pairs...)), deep)
}

func scanStops(t *testing.T, e indexer.Engine) {
	Must(t, e.Apply(t.Context(), Numbered(1, 50, "page")))
	enough := errors.New("enough")
	first := func(ctx context.Context, p indexer.Probe, visit indexer.Visit) error {
		return e.First(ctx, p, 9, visit)
	}
	for _, scan := range []func(context.Context, indexer.Probe, indexer.Visit) error{e.Scan, first} {
		visits := 0
		err := scan(t.Context(), probe.Everything(), func(int64, []byte) error { visits++; return enough })
		if !errors.Is(err, enough) || visits != 1 {
			t.Errorf("after a visitor's error: %d visits and %v", visits, err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		visits = 0
		err = scan(ctx, probe.Everything(), func(int64, []byte) error { visits++; cancel(); return nil })
		if !errors.Is(err, context.Canceled) || visits != 1 {
			t.Errorf("after cancelling: %d visits and %v", visits, err)
		}
		if err := e.Apply(ctx, Numbered(60, 1, "page")); !errors.Is(err, context.Canceled) {
			t.Errorf("a cancelled Apply gave %v", err)
		}
		cancel()
	}
}

// Entries that stay are each visited once, whatever happens to the index during the scan.
func scanDuringChanges(t *testing.T, e indexer.Engine) {
	batch := Numbered(1, 2500, "page")
	Must(t, e.Apply(t.Context(), batch))
	var keys []int64
	Must(t, e.Scan(t.Context(), probe.Token("page"), func(key int64, _ []byte) error {
		if keys = append(keys, key); len(keys) > 1 {
			return nil
		}
		Must(t, e.Apply(t.Context(), Numbered(1, 2000, "page")))
		Must(t, e.Compact(t.Context()))
		return e.Rebuild(t.Context(), func(w indexer.Writer) error { return w.Apply(t.Context(), batch) })
	}))
	slices.Sort(keys)
	if visits, distinct := len(keys), len(slices.Compact(keys)); visits != 2500 || distinct != 2500 {
		t.Errorf("%d visits to %d of 2500 entries", visits, distinct)
	}
}

func rebuildSwaps(t *testing.T, e indexer.Engine) {
	var old, fresh Model
	old.Apply(t, e, Numbered(1, 30, "old"))
	Must(t, e.Rebuild(t.Context(), func(w indexer.Writer) error {
		fresh.Apply(t, w, Numbered(20, 30, "new"))
		old.Apply(t, e, Numbered(100, 1, "meanwhile"))
		fresh.Apply(t, w, Numbered(50, 5, "new"))
		old.Check(t, e, probe.Everything())
		return nil
	}))
	fresh.Check(t, e, probe.Everything(), probe.Token("old"))
	fresh.Apply(t, e, Numbered(200, 3, "later"))
	fresh.Check(t, e, probe.Everything())

	Must(t, e.Rebuild(t.Context(), func(indexer.Writer) error { return nil }))
	new(Model).Check(t, e, probe.Everything())
}

func rebuildFails(t *testing.T, e indexer.Engine) {
	var old Model
	old.Apply(t, e, Numbered(1, 30, "old"))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	broken := errors.New("the store could not be read")
	for _, c := range []struct {
		end  func() error
		want error
	}{
		{func() error { return broken }, broken},
		{func() error { cancel(); return nil }, context.Canceled},
	} {
		err := e.Rebuild(ctx, func(w indexer.Writer) error {
			Must(t, w.Apply(ctx, Numbered(20, 30, "new")))
			return c.end()
		})
		if !errors.Is(err, c.want) {
			t.Errorf("Rebuild gave %v, want %v", err, c.want)
		}
		old.Check(t, e, probe.Everything())
	}
}

func concurrentUse(t *testing.T, e indexer.Engine) {
	steady := Numbered(1, 100, "steady")
	Must(t, e.Apply(t.Context(), steady))
	var readers, writers errgroup.Group
	writing, done := context.WithCancel(t.Context())
	for range 3 {
		readers.Go(func() error {
			for writing.Err() == nil {
				found, err := Collect(t.Context(), e, probe.Token("steady"))
				if err != nil || len(found) != 100 {
					return fmt.Errorf("a scan found %d of 100 entries: %w", len(found), err)
				}
				time.Sleep(time.Millisecond)
			}
			return nil
		})
	}
	for writer := range 2 {
		writers.Go(func() (err error) {
			for i := 0; i < 10 && err == nil; i++ {
				err = e.Apply(t.Context(), Numbered(int64(1000+100*writer+i), 3, "busy"))
			}
			return errors.Join(err, e.Compact(t.Context()))
		})
	}
	writers.Go(func() error {
		return e.Rebuild(t.Context(), func(w indexer.Writer) error { return w.Apply(t.Context(), steady) })
	})
	err := writers.Wait()
	done()
	Must(t, errors.Join(err, readers.Wait()))
}

func outlivesClosing(t *testing.T, open Opener) {
	var model Model
	e := open()
	Must(t, e.Rebuild(t.Context(), func(w indexer.Writer) error {
		model.Apply(t, w, Numbered(1, 20, "page"))
		return nil
	}))
	model.Apply(t, e, indexer.Batch{Delete: []int64{3, 999}, Mark: "deleted"})
	model.Apply(t, e, indexer.Batch{Mark: "only a mark"})
	Must(t, e.Close())
	if _, err := e.Count(t.Context(), probe.Everything()); !errors.Is(err, indexer.ErrClosed) {
		t.Errorf("Count after Close gave %v", err)
	}
	if err := e.Apply(t.Context(), indexer.Batch{}); !errors.Is(err, indexer.ErrClosed) {
		t.Errorf("Apply after Close gave %v", err)
	}
	e = open()
	model.Check(t, e, probe.Everything(), probe.Token("page"))
	Must(t, e.Close())
}
