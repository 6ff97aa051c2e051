package indexer_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ocrsearch/ocrsearch/indexer"
)

// characters draws Han characters about as unevenly as text has them.
func characters() func() string {
	zipf := rand.NewZipf(rand.New(rand.NewPCG(6, 6)), 1.6, 60, 5000)
	return func() string { return string(rune('一' + zipf.Uint64())) }
}

// pages makes entries of 500 characters, with the characters and their pairs as tokens.
func pages(count int) []indexer.Entry {
	draw := characters()
	entries := make([]indexer.Entry, count)
	for i := range entries {
		entry, previous := indexer.Entry{Key: int64(i + 1)}, ""
		for range 500 {
			next := draw()
			entry.Tokens, entry.Body = append(entry.Tokens, next, previous+next), append(entry.Body, next...)
			previous = next
		}
		slices.Sort(entry.Tokens)
		entry.Tokens = slices.Compact(entry.Tokens)
		entries[i] = entry
	}
	return entries
}

func filled(b *testing.B, entries []indexer.Entry) indexer.Engine {
	engine := open(b, b.TempDir(), indexer.BleveOptions{})
	must(b, engine.Apply(b.Context(), indexer.Batch{Put: entries}))
	must(b, engine.Compact(b.Context()))
	return engine
}

func BenchmarkImport(b *testing.B) {
	entries := pages(8000)
	for b.Loop() {
		filled(b, entries)
	}
	b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*len(entries)), "µs/page")
}

func BenchmarkSearch(b *testing.B) {
	engine, draw := filled(b, pages(8000)), characters()
	var variants []indexer.Probe
	for range 100 {
		first, second, third := draw(), draw(), draw()
		variants = append(variants, indexer.All(indexer.Token(first+second), indexer.Token(second+third), indexer.Token(draw())))
	}
	wide := indexer.Any(variants...)
	b.Run("probe", func(b *testing.B) {
		for b.Loop() {
			_, err := engine.Count(b.Context(), wide)
			must(b, err)
		}
		b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*wide.Size()), "ns/token")
	})
	b.Run("bodies", func(b *testing.B) {
		visits := 0
		for b.Loop() {
			must(b, engine.Scan(b.Context(), indexer.All(), func(int64, []byte) error { visits++; return nil }))
		}
		b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(visits), "ns/entry")
	})
}
