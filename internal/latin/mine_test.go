package latin

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
)

func TestConfusionsAreLearntWithNoTrueText(t *testing.T) {
	var got []string
	for _, c := range noisyTable().Confusions()[:6] {
		got = append(got, c.Meant+">"+c.Read)
	}
	if slices.Sort(got); !slices.Equal(got, []string{"a>x", "e>c", "h>b", "i>l", "m>rn", "t>"}) {
		t.Errorf("got %v", noisyTable().Confusions()[:10])
	}
	if noisy, clean := noisyTable().ErrorRate(), mine(clippings()...).ErrorRate(); noisy < 0.02 || noisy > 0.05 || clean > noisy/3 {
		t.Errorf("the error rates are %.4f, and %.4f with no errors", noisy, clean)
	}
}

func TestExplain(t *testing.T) {
	for _, c := range []struct{ term, variant, want string }{
		{"government", "govcrnrnent", "e>c m>rn"},
		{"station", "staion", "t>"},
		{"station", "sta tion", "> "},
		{"new york", "newyork", " >"},
		{"timetable", "thetimetable", ">the"},
		{"station", "staжion", "t>ж"},
	} {
		var got []string
		for _, e := range noisyTable().Explain(c.term, c.variant) {
			got = append(got, e.Meant+">"+e.Read)
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s as %s: got %q, want %q", c.term, c.variant, got, c.want)
		}
	}
	if e := noisyTable().Explain("main", "rnain")[0]; e.Count < 10 || !e.LookAlike {
		t.Errorf("got %+v", e)
	}
}

func checkVariantCounts(t *testing.T, table *Table, pages []string) {
	t.Helper()
	count := func(with, without string) (n int) {
		for _, page := range pages {
			if words := strings.Fields(page); slices.Contains(words, with) && !slices.Contains(words, without) {
				n++
			}
		}
		return n
	}
	checked := 0
	for _, v := range table.Variants() {
		if v.Term == "railway" {
			if checked++; v.TermDocuments != count(v.Term, "") || v.Documents != count(v.Text, "") || v.Missed != count(v.Text, v.Term) || v.Pairs == 0 {
				t.Errorf("got %+v", v)
			}
		}
	}
	if checked < 2 {
		t.Errorf("railway has %d variants", checked)
	}
}

func TestVariantsAreCounted(t *testing.T) { checkVariantCounts(t, noisyTable(), noisy()) }

func TestUpdateReadsOnlyTheAddedPages(t *testing.T) {
	old, added := noisy()[:60], append(slices.Clone(noisy()[60:]), "the new brcakwatcr at wollondllly")
	before := mine(old...)
	unchanged := must(before.AppendBinary(nil))
	updated, whole := must(before.Update(t.Context(), sourceOf(added...), Options{})), mine(slices.Concat(old, added)...)
	if !slices.Equal(updated.counts, whole.counts) || !slices.Equal(updated.documents, whole.documents) || !slices.Equal(updated.pairCounts, whole.pairCounts) {
		t.Error("the counts differ from those of mining it all")
	}
	checkVariantCounts(t, updated, slices.Concat(old, added))
	if got := best(t, updated, "breakwater", added[len(added)-1], Search{}); got.Probability < 0.5 {
		t.Errorf("the added page gives %+v", got)
	}
	if !bytes.Equal(unchanged, must(before.AppendBinary(nil))) {
		t.Error("the old table changed")
	}
}

func TestCleanTextMakesANameAWord(t *testing.T) {
	page := "Tbe mcmbers met Mr Rallway at tbe statlon."
	pages := append(slices.Clone(noisy()[:5]), page)
	for _, clean := range []Source{nil, sourceOf("A letter from Mr Rallway.")} {
		table := must(Mine(t.Context(), sourceOf(pages...), Options{Clean: clean}))
		if got := best(t, table, "railway", page, Search{Clusters: true}); (got.Variant == "rallway") != (clean == nil) {
			t.Errorf("with clean text: %v, got %+v", clean != nil, got)
		}
	}
}

func TestBytesAreRepeatableAndChecked(t *testing.T) {
	data := must(noisyTable().AppendBinary(nil))
	if !bytes.Equal(data, must(mine(noisy()...).AppendBinary(nil))) {
		t.Error("mining again gave other bytes")
	}
	parsed := must(Parse(data))
	page := strings.Join(noisy(), " ")
	if got, want := best(t, parsed, "railway", page, Search{}), best(t, noisyTable(), "railway", page, Search{}); got != want || got.Variant == "" || !slices.Equal(parsed.Variants(), noisyTable().Variants()) {
		t.Errorf("the parsed table finds %+v, want %+v", got, want)
	}
	for size := 0; size < len(data); size += 97 {
		if _, err := Parse(data[:size]); err == nil {
			t.Fatalf("%d of %d bytes were accepted", size, len(data))
		}
	}
	if must(Parse(must((*Table)(nil).AppendBinary(nil)))).Words() != 0 {
		t.Error("the empty table has words")
	}
}

func TestMiningStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Mine(ctx, sourceOf(noisy()...), Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestCompletionAndSuggestion(t *testing.T) {
	table := noisyTable()
	got := table.Complete("ra", 3)
	if len(got) != 3 || got[0].Text != "railway" || got[1].Documents < got[2].Documents {
		t.Errorf("ra completes to %v", got)
	}
	if _, misreading := table.words.Find("rallway"); !misreading || len(table.Complete("rallw", 3)) > 0 {
		t.Errorf("rallw completes to %v", table.Complete("rallw", 3))
	}
	for typed, want := range map[string]string{
		"rallway": "railway", "goverment": "government", "harbuor": "harbour", "railway": "", "zebra": "", "qqqqqq": "", "1951": "",
	} {
		if got, ok := table.Suggest(typed); got.Text != want || ok != (want != "") {
			t.Errorf("%s suggests %q, want %q", typed, got.Text, want)
		}
	}
}

func BenchmarkMine(b *testing.B) {
	for b.Loop() {
		mine(noisy()...)
	}
}
