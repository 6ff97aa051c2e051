package cluster

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"
)

func sourceOf(pages ...string) Source {
	return func(_ context.Context, visit func(string) error) error {
		for _, page := range pages {
			if err := visit(page); err != nil {
				return err
			}
		}
		return nil
	}
}

// repeating gives n pages that each repeat the term.
func repeating(n int, term string) []string { return slices.Repeat([]string{term + " " + term}, n) }

func mine(t rapid.TB, options Options, pages ...[]string) *Table {
	t.Helper()
	table, err := Mine(context.Background(), sourceOf(slices.Concat(pages...)...), options)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func encoded(t rapid.TB, table *Table) []byte {
	data, err := table.AppendBinary(nil)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func taiwan() []string {
	return slices.Concat(repeating(5, "解放台湾"), repeating(2, "解放台渴"), repeating(1, "解放台溜"),
		repeating(3, "台湾问题"), repeating(1, "台渴问题"),
		[]string{"一定要解放台湾和解放台渴", "解放台渴与解放台溜"})
}

func TestNineColumns(t *testing.T) {
	table := mine(t, Options{}, taiwan())
	want := []Variant{
		{"解放台湾", 6, "解放台渴", 4, '湾', '渴', 2, 3, 4, Kept},
		{"解放台湾", 6, "解放台溜", 2, '湾', '溜', 1, 2, 4, Kept},
	}
	if got := table.Variants("解放台湾"); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got, want := table.Confusions(), []Confusion{{'湾', '渴', 2}, {'渴', '溜', 1}, {'湾', '溜', 1}}; !slices.Equal(got, want) {
		t.Errorf("got the confusions %v, want %v", got, want)
	}
	if got := table.Expand("要解放台湾问题"); len(got) != 2 || got[0].Variant != "要解放台渴问题" || got[1].Variant != "要解放台溜问题" {
		t.Errorf("a longer term expands to %v", got)
	}
}

func TestWhatMakesNoPair(t *testing.T) {
	for name, pages := range map[string][]string{
		"two characters":    slices.Concat(repeating(3, "台湾"), repeating(1, "台渴")),
		"two differences":   slices.Concat(repeating(3, "解放台湾"), repeating(1, "解故台渴")),
		"unequal lengths":   slices.Concat(repeating(3, "解放台湾"), repeating(1, "解放湾")),
		"equal page counts": slices.Concat(repeating(2, "解放台湾"), repeating(2, "解放台渴")),
		"never repeated":    append(repeating(3, "解放台湾"), "解放台渴"),
		"no pages":          nil,
	} {
		if got := slices.Collect(mine(t, Options{}, pages).All()); len(got) > 0 {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestCleanTextDropsRealWordsAndTheirCharacters(t *testing.T) {
	pages := slices.Concat(repeating(5, "中日关系"), repeating(3, "中苏关系"), repeating(2, "中日关东"),
		repeating(4, "美苏冲突"), repeating(1, "美日冲突"), repeating(2, "上半年"), repeating(1, "下半年"))
	isWord := func(s string) bool { return s == "下半年" }
	table := mine(t, Options{Clean: sourceOf("谈到中苏关系时"), IsWord: isWord}, pages)
	later, err := table.Update(t.Context(), sourceOf("无关"), Options{IsWord: isWord})
	if err != nil {
		t.Fatal(err)
	}
	want := map[string]Drop{"中苏关系": InCleanText, "美日冲突": NoConfusion, "中日关东": Kept, "下半年": InWordList}
	for _, table := range []*Table{table, later} {
		rows := slices.Collect(table.All())
		for _, row := range rows {
			if row.Dropped != want[row.Variant] {
				t.Errorf("%s: dropped as %q, want %q", row.Variant, row.Dropped, want[row.Variant])
			}
		}
		if got := table.Expand("中日关系"); len(rows) != len(want) || len(got) != 1 || got[0].TermMissed != 2 || len(table.Confusions()) != 1 {
			t.Errorf("got %v, and expanded to %v", rows, got)
		}
	}
}

func TestUpdateReadsOnlyTheAddedPages(t *testing.T) {
	// The added pages make the old variant the centre.
	added := slices.Concat(repeating(4, "解放台渴"), repeating(1, "解放台沿"))
	updated, err := mine(t, Options{}, taiwan()).Update(t.Context(), sourceOf(added...), Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got, want := slices.Collect(updated.All()), slices.Collect(mine(t, Options{}, taiwan(), added).All()); !slices.Equal(got, want) {
		t.Errorf("got %v\nwant %v", got, want)
	}
}

// slowVariants compares every two terms and searches every page for each count.
func slowVariants(pages []string) []Variant {
	var terms []string
	for _, page := range pages {
		for term := range slowRepeats(appendCJK(nil, page)) {
			if utf8.RuneCountInString(term) >= shortestTerm && !slices.Contains(terms, term) {
				terms = append(terms, term)
			}
		}
	}
	slices.Sort(terms)
	count := func(without string, anyOf ...string) (n int) {
		for _, page := range pages {
			if !strings.Contains(page, without) && slices.ContainsFunc(anyOf, func(s string) bool { return strings.Contains(page, s) }) {
				n++
			}
		}
		return n
	}
	var all []Variant
	confusions := map[[2]rune]int{}
	for _, term := range terms {
		var rows []Variant
		var variants []string
		for _, variant := range terms {
			row := Variant{Term: term, TermDocuments: count("!", term), Variant: variant, VariantDocuments: count("!", variant), Missed: count(term, variant)}
			a, b, differences := []rune(term), []rune(variant), 0
			for i := range min(len(a), len(b)) {
				if a[i] != b[i] {
					row.Right, row.Wrong, differences = a[i], b[i], differences+1
				}
			}
			if len(a) == len(b) && differences == 1 && row.TermDocuments > row.VariantDocuments {
				rows, variants = append(rows, row), append(variants, variant)
				confusions[[2]rune{row.Right, row.Wrong}]++
			}
		}
		for i := range rows {
			rows[i].TermMissed = count(term, variants...)
		}
		slices.SortStableFunc(rows, func(a, b Variant) int { return b.Missed - a.Missed })
		all = append(all, rows...)
	}
	for i, row := range all {
		all[i].Confusions = confusions[[2]rune{row.Right, row.Wrong}]
	}
	return all
}

func TestMiningMatchesComparingAllPairs(t *testing.T) {
	pairs := 0
	rapid.Check(t, func(t *rapid.T) {
		pages := rapid.SliceOfN(rapid.StringOfN(rapid.SampledFrom([]rune("甲甲甲乙乙丙 ")), 10, 30, -1), 0, 10).Draw(t, "pages")
		table := mine(t, Options{}, pages)
		parsed, err := Parse(encoded(t, table))
		if err != nil {
			t.Fatal(err)
		}
		got, want := slices.Collect(parsed.All()), slowVariants(pages)
		if pairs += len(want); !slices.Equal(got, want) {
			t.Errorf("got %v\nwant %v", got, want)
		}
		slices.Reverse(pages)
		if !bytes.Equal(encoded(t, table), encoded(t, mine(t, Options{}, pages))) {
			t.Error("the order of the pages changed the table")
		}
	})
	if pairs == 0 {
		t.Error("no case made a pair")
	}
}

func TestALargeGroupMakesFewPairs(t *testing.T) {
	var pages []string
	for i := range 100 {
		pages = append(pages, repeating(i+1, "委"+string(rune(0x4E00+i))+"会")...)
	}
	if got := len(slices.Collect(mine(t, Options{}, pages).All())); got < 99 || got > 100*centresInGroup {
		t.Errorf("100 terms made %d pairs", got)
	}
}

func TestDamagedBytesAreRefused(t *testing.T) {
	data := encoded(t, mine(t, Options{}, taiwan()))
	for i := range data {
		if _, err := Parse(data[:i]); err == nil {
			t.Fatalf("%d of %d bytes were accepted", i, len(data))
		}
		spoilt := slices.Clone(data)
		spoilt[i] ^= 0xC1
		if table, err := Parse(spoilt); err == nil && len(slices.Collect(table.All())) != 4 {
			t.Errorf("a change to byte %d lost pairs unnoticed", i)
		}
	}
}

func TestMiningStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Mine(ctx, sourceOf(taiwan()...), Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkMine(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	zipf := rand.NewZipf(random, 1.1, 2, 50000)
	pages, characters := make([]string, 2000), 0
	for i := range pages {
		var page []rune
		for len(page) < 400 {
			word := zipf.Uint64()
			for j := range 2 + word%3 {
				page = append(page, rune(0x4E00+(word*7919+j*104729+uint64(random.IntN(10)/9))%4000))
			}
		}
		pages[i], characters = string(page), characters+len(page)
	}
	for b.Loop() {
		mine(b, Options{}, pages)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*characters), "ns/character")
}
