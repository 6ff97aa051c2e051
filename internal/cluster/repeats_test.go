package cluster

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	_ "github.com/ocrsearch/ocrsearch/internal/seeded"
)

func repeatsOf(page []rune) map[string]int {
	found := map[string]int{}
	new(repeatFinder).find(page, func(term []rune, count int) { found[string(term)] = count })
	return found
}

func TestRepeatsOfThePapersSecondFigure(t *testing.T) {
	if got, want := repeatsOf([]rune("BACDBCDABACD")), map[string]int{"CD": 3, "BACD": 2}; !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestRepeatsStopAtWhatIsNotCJK(t *testing.T) {
	got := repeatsOf(appendCJK(nil, "港口 铁路ocr港口 铁路ocr𠮷野家的𠮷野家"))
	if want := map[string]int{"港口": 2, "铁路": 2, "𠮷野家": 2}; !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// slowRepeats tries every substring.
func slowRepeats(page []rune) map[string]int {
	count := func(from, to int) (n int) {
		if from < 0 || to > len(page) || slices.Contains(page[from:to], gap) {
			return 0
		}
		for i := 0; i+to-from <= len(page); i++ {
			if slices.Equal(page[i:i+to-from], page[from:to]) {
				n++
			}
		}
		return n
	}
	found := map[string]int{}
	for from := range page {
		for to := from + 2; to <= min(len(page), from+longestTerm); to++ {
			if n := count(from, to); n > 1 && count(from-1, to) < 2 && count(from, to+1) < 2 {
				found[string(page[from:to])] = n
			}
		}
	}
	return found
}

func TestRepeatsMatchTheSlowSearch(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		half := rapid.StringOfN(rapid.SampledFrom([]rune("甲甲甲乙乙丙 ")), 0, 30, -1).Draw(t, "half")
		page := appendCJK(nil, strings.Repeat(half, rapid.IntRange(1, 2).Draw(t, "copies")))
		if got, want := repeatsOf(page), slowRepeats(page); !maps.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	})
}
