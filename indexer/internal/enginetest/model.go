package enginetest

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ocrsearch/ocrsearch/indexer"
	"github.com/ocrsearch/ocrsearch/internal/probe"
)

// Must ends the test on an error.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Model is the obvious index that an engine is compared with. The zero Model is empty.
type Model struct {
	tokens map[int64]map[string]bool
	bodies map[int64]string
	mark   string
}

// Apply gives a batch to the writer and to the model.
func (m *Model) Apply(t testing.TB, w indexer.Writer, batch indexer.Batch) {
	t.Helper()
	Must(t, w.Apply(t.Context(), batch))
	if m.tokens == nil {
		m.tokens, m.bodies = map[int64]map[string]bool{}, map[int64]string{}
	}
	for _, entry := range batch.Put {
		m.tokens[entry.Key], m.bodies[entry.Key] = map[string]bool{}, string(entry.Body)
		for _, token := range entry.Tokens {
			m.tokens[entry.Key][token] = true
		}
	}
	for _, key := range batch.Delete {
		delete(m.tokens, key)
	}
	m.mark = batch.Mark
}

func (m *Model) selected(p indexer.Probe) map[int64]string {
	bodies := map[int64]string{}
	for key, tokens := range m.tokens {
		if p.Selects(func(token string) bool { return tokens[token] }) {
			bodies[key] = m.bodies[key]
		}
	}
	return bodies
}

// Check compares the engine's mark, and every way of asking each probe, with the model.
func (m *Model) Check(t testing.TB, e indexer.Engine, probes ...indexer.Probe) {
	t.Helper()
	if mark, err := e.Mark(t.Context()); err != nil || mark != m.mark {
		t.Fatalf("Mark = %q, %v; want %q", mark, err, m.mark)
	}
	for _, p := range probes {
		want := m.selected(p)
		if got, err := Collect(t.Context(), e, p); err != nil || !maps.Equal(got, want) {
			t.Fatalf("Scan(%.300s) gave %d entries, %v; want %d with their bodies", fmt.Sprint(p), len(got), err, len(want))
		}
		if got, err := e.Count(t.Context(), p); err != nil || got != len(want) {
			t.Fatalf("Count(%.300s) = %d, %v; want %d", fmt.Sprint(p), got, err, len(want))
		}
		m.CheckFirst(t, e, p, 0)
		m.CheckFirst(t, e, p, 7)
	}
}

// CheckFirst compares the engine's first n entries with the model's.
func (m *Model) CheckFirst(t testing.TB, e indexer.Engine, p indexer.Probe, n int) {
	t.Helper()
	selected := m.selected(p)
	want := slices.Sorted(maps.Keys(selected))[:min(n, len(selected))]
	var got []int64
	Must(t, e.First(t.Context(), p, n, func(key int64, body []byte) error {
		if got = append(got, key); string(body) != selected[key] {
			return fmt.Errorf("entry %d has the wrong body", key)
		}
		return nil
	}))
	if !slices.Equal(got, want) {
		t.Fatalf("First(%.300s, %d) = %.300s; want %.300s", fmt.Sprint(p), n, fmt.Sprint(got), fmt.Sprint(want))
	}
}

// Collect gives the bodies that a scan finds, by key.
func Collect(ctx context.Context, e indexer.Engine, p indexer.Probe) (map[int64]string, error) {
	bodies := map[int64]string{}
	return bodies, e.Scan(ctx, p, func(key int64, body []byte) error {
		if _, again := bodies[key]; again {
			return fmt.Errorf("entry %d was visited twice", key)
		}
		bodies[key] = string(body)
		return nil
	})
}

// Numbered is a batch of count entries with keys from first on, which all hold the token.
func Numbered(first int64, count int, token string) indexer.Batch {
	batch := indexer.Batch{Mark: fmt.Sprint(token, first)}
	for key := first; key < first+int64(count); key++ {
		batch.Put = append(batch.Put, indexer.Entry{Key: key, Tokens: []string{token}, Body: fmt.Append(nil, token, key)})
	}
	return batch
}

// randomToken draws a few tokens very often and most of them seldom, as text does.
func randomToken(random *rand.Rand) string {
	return string(rune('一' + random.IntN(1+random.IntN(1+random.IntN(300)))))
}

// RandomBatch puts or deletes count of the keys from 1 to keys.
func RandomBatch(random *rand.Rand, count, keys int) indexer.Batch {
	batch := indexer.Batch{Mark: fmt.Sprint(random.Int())}
	for _, i := range random.Perm(keys)[:count] {
		entry := indexer.Entry{Key: int64(i + 1), Body: fmt.Append(nil, random.Int())}
		for range random.IntN(60) {
			entry.Tokens = append(entry.Tokens, randomToken(random))
		}
		slices.Sort(entry.Tokens)
		if entry.Tokens = slices.Compact(entry.Tokens); random.IntN(6) == 0 {
			batch.Delete = append(batch.Delete, entry.Key)
		} else {
			batch.Put = append(batch.Put, entry)
		}
	}
	return batch
}

// RandomProbe is a probe over RandomBatch's tokens, nested at most depth deep.
func RandomProbe(random *rand.Rand, depth int) indexer.Probe {
	if depth == 0 || random.IntN(5) == 0 {
		return probe.Token(randomToken(random))
	}
	join, width := probe.Any, 2+random.IntN(6)
	if random.IntN(2) == 0 {
		join, width = probe.All, 2+random.IntN(2)
	}
	parts := make([]indexer.Probe, width)
	for i := range parts {
		parts[i] = RandomProbe(random, depth-1)
	}
	return join(parts...)
}
