package ngram

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	_ "github.com/ocrsearch/ocrsearch/internal/seeded"
)

func counted(passages ...string) *Counts {
	c := New()
	for _, p := range passages {
		c.Add(AppendSymbols(nil, p))
	}
	return c
}

func TestCountsAreThoseOfASearch(t *testing.T) {
	some := func(low, high int) *rapid.Generator[string] {
		return rapid.StringOfN(rapid.RuneFrom([]rune("铁路局港口")), low, high, -1)
	}
	rapid.Check(t, func(t *rapid.T) {
		passages, sought := rapid.SliceOf(some(1, 30)).Draw(t, "passages"), some(1, 3).Draw(t, "sought")
		c, err := FromSections(counted(passages...).Clone(0).Sections())
		if err != nil {
			t.Fatal(err)
		}
		want := len(slices.DeleteFunc(passages, func(p string) bool { return !strings.Contains(p, sought) }))
		if got := c.AtMost(AppendSymbols(nil, sought)); got != want {
			t.Fatalf("%d, want %d", got, want)
		}
	})
}

func TestAPageDoesNotVouchForItself(t *testing.T) {
	c := counted("解放台湾", "解放台湾", "解放台渴解放台渴解放台渴", "口渴")
	wrong, right := AppendSymbols(nil, "放台渴"), AppendSymbols(nil, "放台湾")
	own, other := c.Probability(wrong, 2, -1, 0), c.Probability(wrong, 2, 2, 3)
	if own >= other/5 || own > c.Probability(right, 2, 2, 3)/50 || math.IsNaN(own) || own <= 0 {
		t.Errorf("渴 has %g on its own page, %g on another", own, other)
	}
}

func TestLongDocumentsKeepEveryTriple(t *testing.T) {
	symbols := make([]Symbol, 3*PassageLength+7)
	for i := range symbols {
		symbols[i] = Symbol(0x4E00 + i)
	}
	c := New()
	for passage := range Passages(symbols) {
		c.Add(passage)
	}
	if c.AtMost(symbols) != 1 || c.Passages() != 4 {
		t.Errorf("at most %d, in %d passages", c.AtMost(symbols), c.Passages())
	}
}

func TestFillersComeFromTheCollectionAndTheLexicon(t *testing.T) {
	f := NewFillers(counted("青屿港", "青屿港"))
	for blank, want := range map[string]Symbol{" 青?港 ": '屿', "图书?  ": '馆'} {
		around := f.Around(AppendSymbols(nil, blank), 2)
		if !slices.ContainsFunc(around[:3], func(filling Filling) bool { return filling[0] == want }) {
			t.Errorf("%s: %c", blank, around)
		}
	}
}

func TestWordsReadBetterThanMisreadings(t *testing.T) {
	if right, wrong := AsWords(AppendSymbols(nil, "解放台湾")), AsWords(AppendSymbols(nil, "解放台渴")); right < 1000*wrong || wrong <= 0 {
		t.Errorf("%g and %g", right, wrong)
	}
}
