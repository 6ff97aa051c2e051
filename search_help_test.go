package ocrsearch

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ocrsearch/ocrsearch/fixtures"
	"github.com/ocrsearch/ocrsearch/ocr"
)

func TestQuestions(t *testing.T) {
	misread := doc("offered", "灯搭在一九五二年完工。")
	misread.Candidates = []string{"灯", "搭塔", "在", "一", "九", "五", "二", "年", "完", "工", "。"}
	a := newArchive(t, misread,
		doc("bare", "灯搭在一九五二年完工。"),
		doc("apart", "The breakwater was long. "+strings.Repeat("Other news came in. ", 12)+"The school was finished."),
		doc("near", "The school was long. "+strings.Repeat("Other news came in. ", 12)+"The breakwater was finished."),
		doc("asking", "这是什么？他是谁？When was it?"))
	for question, want := range map[string]string{"燈塔是什麼時候完工的？": "offered bare", "When was the breakwater finished?": "near apart", "谁": "asking"} {
		result := searchFor(t, a, SearchRequest{Query: question, Ranked: true})
		if hitIDs(result) != want || result.Hits[0].MatchCount == 0 {
			t.Errorf("%s finds %s, with %d matches", question, hitIDs(result), result.Hits[0].MatchCount)
		}
	}
}

func TestDidYouMeanAndCompletion(t *testing.T) {
	var documents []ocr.Document
	for i, lead := range strings.Fields("一定 我们 决心 为了 支援 准备 提出 早日 必须 号召 誓言 将要") {
		documents = append(documents, doc(fmt.Sprint(i), lead+"解放台湾，"+lead+"发展中日关系。The government met."))
	}
	a := newArchive(t, append(documents, doc("misread", "坚决解放台渴。goverament"), doc("again", "宣布解放台渴了"),
		doc("third", "人民解放台渴时"), doc("other", "中苏关系。鐵路運輸"), doc("rail", "鐵路運輸"))...)
	for query, want := range map[string]string{
		"解放台渴": "解放台湾",
		`date:1958 OR "解放臺渴" -解放台渴`: `date:1958 OR "解放臺灣" -解放台渴`,
		"解台放湾 goverment":            "解放台湾 government",
		"解放台湾":                      "",
		"中苏关系":                      "",
		"中美关系":                      "",
	} {
		if got := searchFor(t, a, SearchRequest{Query: query, DidYouMean: true}).DidYouMean; got != want {
			t.Errorf("%s suggests %q, want %q", query, got, want)
		}
	}
	for typed, want := range map[string][]Completion{
		"解放台":      {{"解放台湾", "解放台湾", 12}},
		"a OR Gov": {{"Government", "a OR Government", 12}},
		"鐵":        {{"鐵路", "鐵路", 2}, {"鐵路運輸", "鐵路運輸", 2}},
		"铁路":       {{"铁路运输", "铁路运输", 2}},
		"解放 ":      {},
	} {
		if got := must(a.Complete(t.Context(), typed, 5))(t); !slices.Equal(got, want) {
			t.Errorf("%q completes to %v", typed, got)
		}
	}
	must(a.Decide(t.Context(), "staff", Decision{Term: "解放台湾", Variant: "解放台渴", Verdict: Rejected}))(t)
	if got := searchFor(t, a, SearchRequest{Query: "解放台渴", DidYouMean: true}).DidYouMean; got != "" {
		t.Errorf("a rejected variant still suggests %q", got)
	}
}

func BenchmarkSearch(b *testing.B) {
	a := newArchive(b)
	must(a.ImportFS(b.Context(), "demo", fixtures.Demo(), ImportOptions{}))(b)
	for name, request := range map[string]SearchRequest{
		"exact":    {Query: "鐵路局", Mode: ModeExact, DidYouMean: true},
		"balanced": {Query: "鐵路局", DidYouMean: true},
		"question": {Query: "防波堤是哪一年完工的？", Ranked: true},
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				searchFor(b, a, request)
			}
		})
	}
}
