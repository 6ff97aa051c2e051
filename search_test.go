package ocrsearch

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ocrsearch/ocrsearch/ocr"
)

func clipping(id, date, newspaper, title, text string) ocr.Document {
	return ocr.Document{ID: id, Date: date, Title: title, Text: text, Meta: map[string]string{"Newspaper": newspaper, "shelf": "S-" + id}}
}

func clippingsArchive(t testing.TB) *Archive {
	return newArchive(t,
		clipping("grain", "1958-08-23", "青嶼日報", "倉庫漏雨", "今年糧 食豐收，鐵\n路局加開貨車。"),
		clipping("rail", "1958-09", "江口日报", "铁路通车", "新线今日通车，沿线粮食可以外运。"),
		clipping("road", "1961", "江口日报", "", "公路运来食盐和军粮。𠮷田公司试用ＯＣＲ技術。"),
		clipping("port", "", "Courier", "Harbour", "The har-\nbour board met; a well-\nknown <b>captain</b> spoke."),
		clipping("misread", "1958-08-24", "青嶼日報", "", "鐵路昌今日公告。"),
	)
}

func hitIDs(result *SearchResult) string {
	var ids []string
	for _, hit := range result.Hits {
		ids = append(ids, hit.ID)
	}
	return strings.Join(ids, " ")
}

func searchFor(t testing.TB, a *Archive, request SearchRequest) *SearchResult {
	t.Helper()
	return must(a.Search(t.Context(), request))(t)
}

func TestSearchFinds(t *testing.T) {
	a := clippingsArchive(t)
	for query, want := range map[string]string{
		"粮食":                        "grain rail",
		"糧 食":                       "grain rail",
		"糧 AND 食":                   "grain rail road",
		"铁路":                        "grain misread rail",
		"title:鐵路":                  "rail",
		"text:鐵路":                   "grain misread",
		"title=铁路通车":                "rail",
		"title=铁路":                  "",
		"𠮷":                         "road",
		"ocr技术":                     "road",
		`"harbour board`:            "port",
		`"board harbour"`:           "",
		"well-known":                "port",
		"粮食 铁路局":                    "grain",
		"铁路局 OR 公路":                 "grain road",
		"铁路 -粮食":                    "misread",
		"NOT (铁路 OR harbour)":       "road",
		"date:1958-08":              "grain misread",
		"date:1958-09-01..1961":     "rail road",
		"date:1961-01..1961-06":     "",
		"NOT date:<1960":            "port road",
		"newspaper:江口 粮食":           "rail",
		"newspaper=青屿日报 OR id:port": "grain misread port",
		"newspaper=青屿":              "",
		"shelf:江口":                  "",
		"江口":                        "",
	} {
		result := searchFor(t, a, SearchRequest{Query: query, Mode: ModeExact})
		got := strings.Fields(hitIDs(result))
		if slices.Sort(got); strings.Join(got, " ") != want || result.Total != len(got) {
			t.Errorf("%s finds %v (total %d), want %s", query, got, result.Total, want)
		}
	}
}

func TestSnippetsHighlightTheOriginalCharacters(t *testing.T) {
	a := clippingsArchive(t)
	long := strings.Repeat("Words come before. ", 20) + "甲\f" + strings.Repeat("前文", 60) + "鐵路" + strings.Repeat("中間", 60) + "鐵路和\n公路" + strings.Repeat("後文", 60)
	must(a.Add(t.Context(), ImportOptions{}, doc("long", long)))(t)
	for query, want := range map[string]string{
		"铁路局 粮食":           "今年[糧食]豐收，[鐵路局]加開貨車。",
		"ocr 𠮷田":           "公路运来食盐和军粮。[𠮷田]公司试用[ＯＣＲ]技術。",
		"harbour captain":  "The [har- bour] board met; a well- known <b>[captain]</b> spoke.",
		"title:铁路":         "新线今日通车，沿线粮食可以外运。",
		"铁路局 路局加":          "今年糧食豐收，[鐵路局][加]開貨車。",
		"id:long 铁路 公路":    "…間" + strings.Repeat("中間", 11) + "[鐵路]和[公路]" + strings.Repeat("後文", 23) + "後…",
		"id:long \"甲 前文\"": "…Words come before. Words come before. Words come before.[甲前文]" + strings.Repeat("前文", 24) + "…",
	} {
		hit := searchFor(t, a, SearchRequest{Query: query, Mode: ModeExact}).Hits[0]
		if got := hit.Snippet.Marked("[", "]"); got != want {
			t.Errorf("%s\n got %s\nwant %s", query, got, want)
		}
	}
	for gap := 15; gap < 26; gap++ {
		// The snippet is built around the second match, and at some gap its start falls in the first.
		marks := []passageMark{{Span: ocr.Span{End: 9}}, {Span: ocr.Span{Start: 9 + 3*gap, End: 18 + 3*gap}}}
		p := passage{text: "防波堤" + strings.Repeat("文", gap) + "防波堤" + strings.Repeat("文", 99), core: marks[1].Span, marks: marks}
		if slices.ContainsFunc(p.snippet(), func(part SnippetPart) bool { return part.Match && part.Text != "防波堤" }) {
			t.Errorf("a match is cut: %s", p.snippet().Marked("[", "]"))
		}
	}
	hit := searchFor(t, a, SearchRequest{Query: "captain"}).Hits[0]
	if !strings.Contains(hit.SnippetHTML, "&lt;b&gt;<mark>captain</mark>&lt;/b&gt;") {
		t.Errorf("as HTML: %s", hit.SnippetHTML)
	}
	hit = searchFor(t, a, SearchRequest{Query: "id:long 前文", Mode: ModeExact}).Hits[0]
	if hit.Page != 2 || hit.MatchCount != 60 || len(hit.Matches) != MaxHitMatches {
		t.Errorf("page %d, %d of %d matches", hit.Page, len(hit.Matches), hit.MatchCount)
	}
}

func TestMatchesHavePagesAndBoxes(t *testing.T) {
	line := func(start, end int, box ocr.Box) []ocr.Line {
		return []ocr.Line{{Span: ocr.Span{Start: start, End: end}, Box: box}}
	}
	a := newArchive(t, ocr.Document{ID: "book", Title: "防波堤", Text: "新建防波\f堤和防波堤", Pages: []ocr.Page{
		{Span: ocr.Span{End: 12}, Lines: line(0, 12, ocr.Box{0, 0, 40, 10})},
		{Span: ocr.Span{Start: 13, End: 28}, Lines: line(13, 28, ocr.Box{0, 20, 50, 30})},
	}})
	want := []Match{
		{Term: "防波堤", Text: "防波\f堤", Probability: 1, Span: ocr.Span{Start: 6, End: 16}, Page: 1, Boxes: []PageBox{{1, ocr.Box{20, 0, 40, 10}}, {2, ocr.Box{0, 20, 10, 30}}}},
		{Term: "防波堤", Text: "防波堤", Probability: 1, Span: ocr.Span{Start: 19, End: 28}, Page: 2, Boxes: []PageBox{{2, ocr.Box{20, 20, 50, 30}}}},
		{Term: "防波堤", Text: "防波堤", Probability: 1, Span: ocr.Span{End: 9}, Field: "title"},
	}
	if got := must(a.Matches(t.Context(), "book", SearchRequest{Query: "防波堤 灯塔"}))(t); !reflect.DeepEqual(got, want) {
		t.Errorf("Matches gives %+v", got)
	}
	if got := searchFor(t, a, SearchRequest{Query: "防波堤"}).Hits[0].Matches; !reflect.DeepEqual(got, want) {
		t.Errorf("the hit has %+v", got)
	}
	_, err := a.Matches(t.Context(), "none", SearchRequest{Query: "防波堤"})
	wantError(t, err, ErrNotFound)
}

func TestSearchCoversBothTextsAndCountsOnce(t *testing.T) {
	a := newArchive(t, doc("mended", "港ロ码头的灯搭和码头"), doc("plain", "港ロ码头的灯搭和码头"))
	revision := must(a.Document(t.Context(), "mended"))(t).Revision
	must(a.Correct(t.Context(), Batch{Author: "staff", Edits: []Edit{{Document: "mended", Revision: revision, Span: ocr.Span{End: 21}, Text: "港码头的灯塔"}}}))(t)

	hit := searchFor(t, a, SearchRequest{Query: "灯塔", Mode: ModeExact}).Hits[0]
	if m := hit.Matches[0]; !hit.Corrected || hit.Snippet.Marked("[", "]") != "港码头的[灯塔]和码头" ||
		m.Span != (ocr.Span{Start: 15, End: 21}) || *m.Corrected != (ocr.Span{Start: 12, End: 18}) {
		t.Errorf("in the corrected text: %+v", hit)
	}
	if hit := searchFor(t, a, SearchRequest{Query: "灯搭", Mode: ModeExact}).Hits[0]; hit.ID != "mended" || hit.Corrected || hit.Snippet.Marked("[", "]") != "港ロ码头的[灯搭]和码头" {
		t.Errorf("in the original text: %+v", hit)
	}
	if both := searchFor(t, a, SearchRequest{Query: "码头", Mode: ModeExact}); both.Total != 2 || both.Hits[0].MatchCount != 2 || both.Hits[0].Score != both.Hits[1].Score {
		t.Errorf("in both: %+v", both)
	}
}

func TestVariantsAreCountedAndCanBeSwitchedOff(t *testing.T) {
	a := clippingsArchive(t)
	must(a.Decide(t.Context(), "staff", Decision{Term: "铁路局", Variant: "铁路昌", Verdict: Accepted}))(t)
	request := SearchRequest{Query: "鐵路局", Mode: ModeClusters, Sort: SortDoubt}
	result := searchFor(t, a, request)
	want := []VariantCount{{Term: "鐵路局", Variant: "鐵路昌", Count: 1, Probability: 0.99}}
	if hitIDs(result) != "misread grain" || result.Missed != 1 || !slices.Equal(result.Variants, want) {
		t.Fatalf("%+v", result)
	}
	if hit := result.Hits[0]; !hit.Guessed || !hit.Snippet[0].Guessed || hit.Matches[0].Variant != "鐵路昌" || hit.Matches[0].Reason.Kind != "accepted" {
		t.Errorf("the guessed hit: %+v", hit)
	}
	request.Without, want[0].Off = []string{"铁路昌"}, true
	if result = searchFor(t, a, request); hitIDs(result) != "grain" || result.Missed != 0 || !slices.Equal(result.Variants, want) {
		t.Errorf("switched off: %+v", result)
	}
	if result = searchFor(t, a, SearchRequest{Query: "铁路局 OR 公告", Mode: ModeClusters}); result.Total != 2 || result.Missed != 0 {
		t.Errorf("exact search finds the page by its other term: %+v", result)
	}
	if got := hitIDs(searchFor(t, a, SearchRequest{Query: "铁路 NOT 铁路局", Mode: ModeClusters})); got != "rail" {
		t.Errorf("NOT leaves %s", got)
	}
}

func TestEveryListedVariantCanBeSwitchedOff(t *testing.T) {
	a := newArchive(t, doc("a", "鐵路局公告"), doc("b", "昨日鐵路、局公告"), doc("c", "鐵路局和鐵路，局"))
	must(a.Decide(t.Context(), "staff", Decision{Term: "铁路局", Variant: "铁路·局", Verdict: Accepted}))(t)
	request := SearchRequest{Query: "鐵路局"}
	result := searchFor(t, a, request)
	if result.Total != 3 || len(result.Variants) != 1 || result.Variants[0].Variant != "鐵路·局" {
		t.Fatalf("%+v", result)
	}
	request.Without = []string{result.Variants[0].Variant}
	if result = searchFor(t, a, request); hitIDs(result) != "a c" || result.Hits[1].MatchCount != 1 || result.Hits[1].Probability != 1 {
		t.Errorf("switched off: %+v", result)
	}
}

func TestSortsFacetsAndHistogram(t *testing.T) {
	a := clippingsArchive(t)
	for sort, want := range map[Sort]string{SortOldest: "grain misread rail road port", SortNewest: "road rail misread grain port", SortTitle: "port grain rail misread road"} {
		if got := hitIDs(searchFor(t, a, SearchRequest{Query: "NOT 没有", Mode: ModeExact, Sort: sort})); got != want {
			t.Errorf("%s: %s", sort, got)
		}
	}
	result := searchFor(t, a, SearchRequest{Query: "路", Facets: true, Histogram: true, Filters: map[string][]string{"newspaper": {"青嶼日報", "Courier"}}})
	facets := []Facet{{Field: "Newspaper", Values: []FacetValue{{"江口日报", 2, false}, {"青嶼日報", 2, true}, {"Courier", 0, true}}}}
	if result.Total != 2 || !reflect.DeepEqual(result.Facets, facets) {
		t.Errorf("%d hits, with the facets %+v", result.Total, result.Facets)
	}
	for _, c := range []struct{ query, unit string }{{"date:1958-08", "day"}, {"铁路", "month"}, {"NOT 没有", "year"}} {
		result := searchFor(t, a, SearchRequest{Query: c.query, Mode: ModeExact, Histogram: true, CountOnly: true})
		counted := result.Histogram.Undated
		for _, bar := range result.Histogram.Bars {
			if counted += bar.Count; searchFor(t, a, SearchRequest{Query: c.query, Mode: ModeExact, From: bar.From, To: bar.To}).Total != bar.Count {
				t.Errorf("%s: the bar %+v does not filter to its count", c.query, bar)
			}
		}
		if result.Histogram.Unit != c.unit || counted != result.Total || len(result.Hits) > 0 {
			t.Errorf("%s: %+v", c.query, result.Histogram)
		}
	}
	if got := hitIDs(searchFor(t, a, SearchRequest{From: "1959"})); got != "road" {
		t.Errorf("a filter alone finds %s", got)
	}
}

func TestBadSearchesAreRefused(t *testing.T) {
	a := newArchive(t)
	for code, request := range map[string]SearchRequest{
		"empty_query":      {Query: `"?"`},
		"query_too_long":   {Query: strings.Repeat("问", 1<<20), Ranked: true},
		"term_too_long":    {Query: strings.Repeat("a", 300), Ranked: true},
		"bad_mode":         {Query: "a", Mode: "fuzzy"},
		"bad_sort":         {Query: "a", Sort: "best"},
		"bad_date":         {Query: "a", To: "soon"},
		"bad_limit":        {Query: "a", Limit: MaxLimit + 1},
		"bad_offset":       {Query: "a", Offset: -1},
		"bad_threshold":    {Query: "a", Threshold: math.NaN()},
		"too_many_filters": {Query: "a", Without: make([]string, maxFilterItems+1)},
	} {
		_, err := a.Search(t.Context(), request)
		if refused, ok := errors.AsType[*SearchError](err); !ok || refused.Code != code || !errors.Is(err, ErrBadSearch) {
			t.Errorf("want %s, got %v", code, err)
		}
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := a.Search(cancelled, SearchRequest{Query: "台湾"})
	wantError(t, err, context.Canceled)
}

func TestEmptyAndOnePageArchives(t *testing.T) {
	for want, a := range []*Archive{newArchive(t), newArchive(t, doc("only", "解放台湾 harbour"))} {
		for _, mode := range Modes() {
			for _, ranked := range []bool{false, true} {
				request := SearchRequest{Query: "台湾 harbour", Mode: mode, Ranked: ranked, Facets: true, Histogram: true, DidYouMean: true}
				if result := searchFor(t, a, request); result.Total != want || len(result.Hits) != want || result.Hits == nil {
					t.Errorf("%d pages, %s: %+v", want, mode, result)
				}
				if request.Offset = math.MaxInt; searchFor(t, a, request).Total != want {
					t.Errorf("%d pages, %s: the total changes past the last hit", want, mode)
				}
			}
		}
		if got := must(a.Complete(t.Context(), "解", 0))(t); len(got) != want {
			t.Errorf("%d pages: completions %v", want, got)
		}
	}
}
