package query

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	_ "github.com/ocrsearch/ocrsearch/internal/seeded"
)

func hasField(name string) bool { return name == "newspaper" || name == "报名" }

func TestParse(t *testing.T) {
	for _, c := range [][2]string{
		{`台湾 铁路`, `("台湾" AND "铁路")`},
		{"台湾\u3000铁路、公路，码头", `("台湾" AND "铁路" AND "公路" AND "码头")`},
		{`台湾+铁路,1,000`, `("台湾" AND "铁路" AND "1,000")`},
		{`a b OR c`, `("a" AND ("b" OR "c"))`},
		{`a AND b OR c`, `(("a" AND "b") OR "c")`},
		{`a OR b NOT c`, `(("a" OR "b") AND NOT "c")`},
		{`a|b && -c -"d e"`, `(("a" OR ("b" AND NOT "c")) AND NOT "d e")`},
		{`（鐵路 ＯＲ 公路）－颱風`, `(("鐵路" OR "公路") AND "－颱風")`},
		{`NOT NOT a`, `"a"`},
		{`war and peace - well-known`, `("war" AND "and" AND "peace" AND "well-known")`},
		{`“harbour board" 「解放 台湾」《求是》杂志`, `("harbour board" AND "解放 台湾" AND "求是" AND "杂志")`},
		{`"a OR b"`, `"a OR b"`},
		{`"harbour board`, `("harbour" AND "board")`},
		{`harbour” o'clock」`, `("harbour" AND "o'clock")`},
		{`a) OR (b c`, `("a" OR ("b" AND "c"))`},
		{`OR a AND () OR NOT`, `"a"`},
		{`OR`, `"OR"`},
		{`糧 食`, `"糧 食"`},
		{`解 放 台 湾 铁路`, `("解 放 台 湾" AND "铁路")`},
		{`煤 糖`, `("煤" AND "糖")`},
		{`糧 AND 食`, `("糧" AND "食")`},
		{`title:颱風 Newspaper：(a OR "b c")`, `(title:"颱風" AND (newspaper:"a" OR newspaper:"b c"))`},
		{`報名="青嶼 日報" -id:p-1`, `(报名="青嶼 日報" AND NOT id="p-1")`},
		{`title: 颱風`, `title:"颱風"`},
		{`10:30 http://a.org title:`, `("10:30" AND "http://a.org" AND "title:")`},
		{`date:1958`, `date:19580101..19581231`},
		{`date:1960-02`, `date:19600201..19600229`},
		{`date:民國47年8月23日`, `date:19580823..19580823`},
		{`date:1950..1959-06`, `date:19500101..19590630`},
		{`date:1959-1950`, `date:19500101..19591231`},
		{`date:[1950 TO *]`, `date:19500101..99991231`},
		{`date:１９５０至１９５１`, `date:19500101..19511231`},
		{`date:1950s`, `date:19500101..19591231`},
		{`date:<=1950`, `date:1..19501231`},
		{`date:>1950`, `date:19501232..99991231`},
	} {
		if parsed, err := Parse(c[0], hasField); err != nil || fmt.Sprint(parsed.Root) != c[1] {
			t.Errorf("%s\n got %v, %v\nwant %s", c[0], parsed.Root, err, c[1])
		}
	}
}

func TestNothingToLookFor(t *testing.T) {
	for _, typed := range []string{"", " ", `""`, "()", "?!", "—"} {
		if parsed, err := Parse(typed, hasField); err != nil || parsed.Root != nil {
			t.Errorf("%q: %v, %v", typed, parsed.Root, err)
		}
	}
}

func TestUnknownFieldIsText(t *testing.T) {
	parsed, err := Parse("auther:smith 10:30", hasField)
	if err != nil || parsed.Root.Parts[0].Text != "auther:smith" || !slices.Equal(parsed.UnknownFields, []string{"auther"}) {
		t.Errorf("%+v, %v", parsed, err)
	}
}

func TestRefusals(t *testing.T) {
	for typed, want := range map[string]string{
		strings.Repeat("a ", MaxLength):       "query_too_long",
		strings.Repeat("台", MaxTermLength+1):  "term_too_long",
		strings.Repeat("ab ", MaxTerms+1):     "too_many_terms",
		strings.Repeat("(", MaxDepth+1) + "a": "too_deep",
		"date:3/4/1958":                       "bad_date",
		"date:soon":                           "bad_date",
	} {
		_, err := Parse(typed, hasField)
		if refused, ok := errors.AsType[*Error](err); !ok || refused.Code != want {
			t.Errorf("want %s, got %v", want, err)
		}
	}
	if _, err := Parse(strings.Repeat("(", MaxDepth)+strings.Repeat("ab ", MaxTerms), hasField); err != nil {
		t.Errorf("at the limits: %v", err)
	}
}

func TestLastTerm(t *testing.T) {
	for typed, want := range map[string]string{"台湾 铁": "铁", `a "har`: "har", "title:颱": "颱", "(a OR go": "go", "a ": "", `"a"`: "", "a OR": "", "a.": ""} {
		if got := typed[LastTerm(typed):]; got != want {
			t.Errorf("%q ends in %q, not %q", typed, got, want)
		}
	}
}

func TestAnyTypingParses(t *testing.T) {
	pieces := []string{"台", "糧 食", "ab", " ", "\"", "“", "「", "」", "(", "）", " OR ", " AND ", " NOT ", "-", "|", ":", "=", "title:", "newspaper=", "，", "\xff", "\x00", "𠮷"}
	rapid.Check(t, func(t *rapid.T) {
		typed := strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 14).Draw(t, "pieces"), "")
		parsed, err := Parse(typed, hasField)
		if err != nil {
			t.Fatalf("%q: %v", typed, err)
		}
		done := 0
		for term := range parsed.Root.SoughtTerms() {
			if term.Start < done || typed[term.Start:term.End] != term.Text {
				t.Fatalf("%q: the term %q is not at %d..%d", typed, term.Text, term.Start, term.End)
			}
			done = term.End
		}
	})
}
