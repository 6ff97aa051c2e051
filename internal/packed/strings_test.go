package packed

import (
	"slices"
	"strings"
	"testing"
)

func TestPrefixedMatchesAScan(t *testing.T) {
	words := strings.Fields("a ab aba abb abc abd abe abf abg abh ac b ba c")
	list := NewStrings(words)
	for _, prefix := range append([]string{"", "aa", "abz", "d"}, words...) {
		from, to := list.Prefixed(prefix)
		want := slices.DeleteFunc(slices.Clone(words), func(word string) bool { return !strings.HasPrefix(word, prefix) })
		if !slices.Equal(words[from:to], want) {
			t.Errorf("%q: got %v, want %v", prefix, words[from:to], want)
		}
	}
}

func TestMergeCarriesColumns(t *testing.T) {
	merged, origins := NewStrings([]string{"b", "d"}).Merge([]string{"a", "b", "c", "e"})
	if got := Carry([]uint32{7, 8}, origins); merged.text != "abcde" || !slices.Equal(got, []uint32{0, 7, 0, 8, 0}) {
		t.Errorf("got %q and %v", merged.text, got)
	}
}

func TestContainingStaysWithinAString(t *testing.T) {
	list := NewStrings([]string{"aba", "abab", "ca", "cb", "cba", "da"})
	if got := slices.Collect(list.Containing("aa")); len(got) > 0 {
		t.Errorf("got %v", got)
	}
	if got := slices.Collect(list.Containing("ba")); !slices.Equal(got, []int{0, 1, 4}) {
		t.Errorf("got %v", got)
	}
}
