package english

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	_ "github.com/ocrsearch/ocrsearch/internal/seeded"
)

// The search against its slow twin: aligning the read with every word.
func TestNearestFindsWhatAligningEveryWordFinds(t *testing.T) {
	c := newChannel(newTally())
	rapid.Check(t, func(t *rapid.T) {
		words := rapid.SliceOfNDistinct(rapid.StringMatching(`[hilmnre]{1,6}`), 1, 30, rapid.ID).Draw(t, "words")
		slices.Sort(words)
		read := marksOf(rapid.StringMatching(`[hilmnreH1«]{1,7}`).Draw(t, "read"))
		l := limits{edits: 24, total: 27, width: 6, most: 3}
		var entries []entry
		var want []float32
		for i, word := range words {
			entries = append(entries, entry{word, rune(i + 1), rapid.Float32Range(1, 12).Draw(t, "cost")})
			if _, edits := c.align(read, word, never); edits <= l.edits && edits+entries[i].cost <= l.total {
				want = append(want, edits+entries[i].cost)
			}
		}
		slices.Sort(want)
		got := newTrie(entries).nearest(c, read, l)
		if len(want) > 0 && want[0] < l.total-2*cheapEdit && (len(got) == 0 || math.Abs(float64(got[0].total-want[0])) > 1e-3) {
			t.Fatalf("found %v, want a best of %v", got, want[0])
		}
		for _, f := range got {
			if _, edits := c.align(read, words[f.word-1], never); f.edits < edits-1e-3 || f.total > got[0].total+l.width+1e-3 || len(got) > l.most {
				t.Fatalf("found %v, but %s costs %v", got, words[f.word-1], edits)
			}
		}
	})
}
