package lm

import (
	"maps"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	_ "github.com/ocrsearch/ocrsearch/internal/seeded"
)

var (
	alphabet = []rune("abcd")
	sequence = rapid.SliceOfN(rapid.SampledFrom(alphabet), 1, 12)
	corpus   = rapid.SliceOfN(sequence, 0, 6)
)

func counted(order int, sequences ...[]rune) *NGrams {
	m := NewNGrams(order)
	for _, s := range sequences {
		m.Add(s)
	}
	return m
}

// slowKneserNey is the textbook formula, counting by scanning the corpus.
func slowKneserNey(sequences [][]rune, order int, history []rune, symbol rune, base float64) float64 {
	pad := slices.Repeat([]rune{Edge}, order-1)
	weight := func(gram []rune) uint32 {
		count, before := 0, map[rune]bool{}
		for _, s := range sequences {
			s = slices.Concat(pad, s, []rune{Edge})
			for end := order; end <= len(s); end++ {
				if slices.Equal(s[end-len(gram):end], gram) {
					if count++; len(gram) < order {
						before[s[end-len(gram)-1]] = true
					}
				}
			}
		}
		if len(gram) < order {
			count = len(before)
		}
		return uint32(count)
	}
	history = slices.Concat(pad, history)
	p := base
	for n := range order {
		context := history[len(history)-n:]
		var total, spare uint32
		for _, next := range append([]rune{Edge}, alphabet...) {
			w := weight(slices.Concat(context, []rune{next}))
			total, spare = total+w, spare+discount(w)
		}
		if w := weight(slices.Concat(context, []rune{symbol})); total > 0 {
			p = (float64(10*w-discount(w)) + float64(spare)*p) / float64(10*total)
		}
	}
	return p
}

func TestNGramsAreKneserNeyWithAnySequenceLeftOut(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		order, kept, own, text := rapid.IntRange(1, MaxOrder).Draw(t, "order"), corpus.Draw(t, "kept"), sequence.Draw(t, "own"), sequence.Draw(t, "text")
		for name, m := range map[string]*NGrams{"plain": counted(order, kept...), "without": counted(order, append(kept, own)...).Without(own)} {
			context := m.Start()
			for i, symbol := range text {
				sum := 0.0
				for _, next := range append([]rune{Edge}, alphabet...) {
					copied := context
					sum += m.Next(&copied, next, 0.2, 0)
				}
				got, want := m.Next(&context, symbol, 0.2, 0), slowKneserNey(kept, order, text[:i], symbol, 0.2)
				if math.Abs(got-want) > 1e-9 || math.Abs(sum-1) > 1e-9 {
					t.Fatalf("%s, at %d: %v, want %v; all sum to %v", name, i, got, want, sum)
				}
			}
		}
	})
}

func TestCountSurvivesGrowth(t *testing.T) {
	m, long := NewNGrams(3), make([]rune, 20_000)
	for i := range long {
		long[i] = rune(1 + i%5000)
	}
	m.Add(long)
	if got := m.Count(7, 8, 9); got != 4 || m.Count(9, 8) != 0 || m.Without(long).Count(7) != 0 {
		t.Errorf("a trigram seen 4 times counts %d", got)
	}
}

func TestWordsSumOverEveryCut(t *testing.T) {
	list := map[string]float64{"a": 4e8, "b": 2e8, "c": 1e8, "d": 5e7, "ab": 1e8, "abc": 1e8, "cd": 5e7}
	w := NewWords(func(yield func([]rune, float64) bool) {
		for _, word := range slices.Sorted(maps.Keys(list)) {
			yield([]rune(word), list[word])
		}
	}, 0)
	var slow func(rest string) float64
	slow = func(rest string) (p float64) {
		for word, frequency := range list {
			if len(word) >= len(rest) && word[:len(rest)] == rest {
				p += frequency / 1e9
			} else if len(word) < len(rest) && rest[:len(word)] == word {
				p += frequency / 1e9 * slow(rest[len(word):])
			}
		}
		return p
	}
	rapid.Check(t, func(t *rapid.T) {
		text, cuts, got := sequence.Draw(t, "text"), StartCuts(), 1.0
		for _, symbol := range text {
			got *= w.Next(&cuts, symbol)
		}
		if want := slow(string(text)); math.Abs(got/want-1) > 1e-4 {
			t.Fatalf("%v, want %v", got, want)
		}
	})
}

func TestFillersAreTheCommonestFirst(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var b FillersBuilder
		counts := map[rune]int{}
		for _, s := range corpus.Draw(t, "corpus") {
			b.Add(s, 1)
			for i := 1; i+1 < len(s); i++ {
				if s[i-1] == 'a' && s[i+1] == 'b' {
					counts[s[i]]++
				}
			}
		}
		want := slices.Sorted(maps.Keys(counts))
		slices.SortStableFunc(want, func(x, y rune) int { return counts[y] - counts[x] })
		if got := b.Build().Append(nil, Between('a', 'b'), 3); !slices.Equal(got, want[:min(3, len(want))]) {
			t.Fatalf("%q, want %q", got, want)
		}
	})
}

func TestAffinityIsMutualInformation(t *testing.T) {
	a := NewAffinity(map[[2]rune]float32{{'台', '湾'}: 0.01, {'台', '𠀀'}: 0.01}, func(rune) float64 { return 0.01 })
	for _, got := range []float32{a.After('台').With('湾'), a.Before('湾').With('台')} {
		if math.Abs(float64(got)-math.Log(100)) > 0.13 {
			t.Errorf("a pair 100 times as common as chance has %v", got)
		}
	}
	if a.After('湾').With('台') != strangers || a.After('台').With('渴') != strangers {
		t.Error("pairs never seen have an affinity")
	}
}
