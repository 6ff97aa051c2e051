package indexer

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/blevesearch/bleve/v2/search"
	"github.com/blevesearch/bleve/v2/search/searcher"
	index "github.com/blevesearch/bleve_index_api"
	"pgregory.net/rapid"

	"github.com/ocrsearch/ocrsearch/internal/probe"
	_ "github.com/ocrsearch/ocrsearch/internal/seeded"
)

// slowSearcher is the selector's twin: the probe as bleve's own searchers.
func slowSearcher(t *rapid.T, reader index.IndexReader, p Probe) search.Searcher {
	var parts []search.Searcher
	for _, part := range p.Parts {
		parts = append(parts, slowSearcher(t, reader, part))
	}
	var s search.Searcher
	var err error
	switch ctx, options := t.Context(), (search.SearcherOptions{Score: "none"}); p.Op {
	case probe.OpToken:
		s, err = searcher.NewTermSearcher(ctx, reader, p.Token, tokenField, 1, options)
	case probe.OpAll:
		s, err = searcher.NewConjunctionSearcher(ctx, reader, parts, options)
	case probe.OpAny:
		s, err = searcher.NewDisjunctionSearcher(ctx, reader, parts, 1, options)
	}
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func slowKeys(t *rapid.T, reader index.IndexReader, p Probe) (keys []int64) {
	s := slowSearcher(t, reader, p)
	defer func() { _ = s.Close() }()
	context := &search.SearchContext{DocumentMatchPool: search.NewDocumentMatchPool(s.DocumentMatchPoolSize(), 0)}
	for {
		match, err := s.Next(context)
		if err != nil {
			t.Fatal(err)
		}
		if match == nil {
			return keys
		}
		id, err := reader.ExternalID(match.IndexInternalID)
		if err != nil {
			t.Fatal(err)
		}
		keys = append(keys, decodeKey([]byte(id)))
	}
}

func drawProbe(t *rapid.T, depth int) Probe {
	if depth == 0 || rapid.IntRange(0, 3).Draw(t, "leaf") == 0 {
		return probe.Token(fmt.Sprint(rapid.IntRange(0, 14).Draw(t, "token")))
	}
	parts := make([]Probe, rapid.IntRange(2, 5).Draw(t, "parts"))
	for i := range parts {
		parts[i] = drawProbe(t, depth-1)
	}
	if rapid.Bool().Draw(t, "all") {
		return probe.All(parts...)
	}
	return probe.Any(parts...)
}

func TestSelectorAgreesWithBlevesSearchers(t *testing.T) {
	engine, err := OpenBleve(t.Context(), t.TempDir(), BleveOptions{})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = engine.Close() }()
	// Token n is in one entry of 2^n, so postings are of every density. The batches overlap, and the
	// first two are merged.
	random := rand.New(rand.NewPCG(5, 5))
	for round, size := range []int{6000, 5000, 700, 40} {
		var batch Batch
		for _, key := range random.Perm(10_000)[:size] {
			entry := Entry{Key: int64(key + 1)}
			for n := range 14 {
				if random.IntN(1<<n) == 0 {
					entry.Tokens = append(entry.Tokens, fmt.Sprint(n))
				}
			}
			batch.Put = append(batch.Put, entry)
		}
		if err = engine.Apply(t.Context(), batch); err == nil && round == 1 {
			err = engine.Compact(t.Context())
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	v, err := engine.(*bleveEngine).view()
	if err != nil {
		t.Fatal(err)
	}
	defer v.release()
	rapid.Check(t, func(t *rapid.T) {
		p := drawProbe(t, 3)
		var got []int64
		err := v.scan(t.Context(), p, func(key int64, _ []byte) error {
			got = append(got, key)
			return nil
		})
		if want := slowKeys(t, v.snapshot, p); err != nil || !slices.Equal(got, want) {
			t.Fatalf("%v selects %d entries, %v; bleve finds %d", p, len(got), err, len(want))
		}
	})
}
