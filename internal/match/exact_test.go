package match

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	_ "github.com/ocrsearch/ocrsearch/internal/seeded"
	"github.com/ocrsearch/ocrsearch/internal/text"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// found gives the original text of a term's matches, and checks that the probe lets the page through.
func found(t rapid.TB, term string, options Options, doc ocr.Document) []string {
	t.Helper()
	compiled, err := Compile(context.Background(), nil, term, options)
	if err != nil {
		t.Fatal(err)
	}
	page, folded := NewPage(doc), text.FoldWithOffsets(doc.Text)
	var originals []string
	for _, m := range compiled.Find(page).Matches {
		span := folded.Original(m.Start, m.End)
		originals = append(originals, doc.Text[span.Start:span.End])
	}
	if tokens := page.Tokens(); originals != nil && !compiled.Probe().Selects(func(token string) bool { return slices.Contains(tokens, token) }) {
		t.Errorf("the probe of %q misses %q", term, doc.Text)
	}
	return originals
}

func TestExact(t *testing.T) {
	for _, c := range []struct{ term, page, want string }{
		{"铁路", "修築鐵路", "鐵路"},
		{"糧 食", "粮\n食和糧食", "粮\n食|糧食"},
		{"糧食", "缺糧，食堂", ""},
		{"港", "基隆港和香港", "港|港"},
		{"OCR技術", "用ＯＣＲ 技术", "ＯＣＲ 技术"},
		{"OCR技術", "用XOCR技术", ""},
		{"𠮷野", "𠮷野家", "𠮷野"},
		{"1958年", "自19\n58年起，21958年", "19\n58年"},
		{"captain", "Cap-\ntain, captains", "Cap-\ntain"},
		{"cap", "Cap-\ntain", ""},
		{"well-known", "well-\nknown, well known", "well-\nknown|well known"},
		{"known", "well-\nknown", "known"},
		{"to-day", "to-\nday", "to-\nday"},
		{"brown mrs", "Brown, Mrs. Day", "Brown, Mrs"},
		{strings.Repeat("é", 90), strings.Repeat("E", 90), strings.Repeat("E", 90)},
	} {
		if got := strings.Join(found(t, c.term, Options{Mode: Exact}, ocr.Document{Text: c.page}), "|"); got != c.want {
			t.Errorf("%q in %q: %q, want %q", c.term, c.page, got, c.want)
		}
	}
}

func TestAnyRunOfWholeWordsIsFound(t *testing.T) {
	piece := rapid.SampledFrom([]string{"鐵", "路", "𠮷", "の", "，", "\n", " cap-\ntain ", " well-\nknown ", " 12 ", " Мир "})
	rapid.Check(t, func(t *rapid.T) {
		pieces := rapid.SliceOfN(piece, 1, 12).Draw(t, "pieces")
		start := rapid.IntRange(0, len(pieces)-1).Draw(t, "start")
		term := strings.Join(pieces[start:rapid.IntRange(start+1, len(pieces)).Draw(t, "end")], "")
		if Normalise(term) != "" && found(t, term, Options{Mode: Exact}, ocr.Document{Text: strings.Join(pieces, "")}) == nil {
			t.Fatalf("%q is not found", term)
		}
	})
}

func TestDecisions(t *testing.T) {
	decisions := func(term string) []Decision {
		return map[string][]Decision{"台湾": {{"台渴", true}}}[term]
	}
	doc := ocr.Document{Text: "解放台渴"}
	for _, c := range []struct {
		term    string
		options Options
		want    string
	}{
		{"臺灣", Options{Decisions: decisions}, "台渴"},
		{"解放台湾", Options{Mode: Clusters, Decisions: decisions}, "解放台渴"},
		{"台湾", Options{Mode: Exact, Decisions: decisions}, ""},
		{"台湾", Options{Decisions: decisions, Without: []string{"臺渴"}}, ""},
	} {
		if got := strings.Join(found(t, c.term, c.options, doc), "|"); got != c.want {
			t.Errorf("%s, %+v: %q, want %q", c.term, c.options, got, c.want)
		}
	}
}

// fixedGuess stands in for a guesser, so that the test does not hang on the weights.
type fixedGuess Match

func (g fixedGuess) guess(_ Page, found []Match) []Match { return append(found, Match(g)) }

func TestAVariantThatEndsInAMarkCanBeLeftOut(t *testing.T) {
	for without, want := range map[string]int{"": 1, "第十，": 0} {
		term, err := Compile(t.Context(), nil, "第十一", Options{Without: []string{without}})
		if err != nil {
			t.Fatal(err)
		}
		term.guesser = fixedGuess{End: 7, Variant: "第十 ", Probability: 0.9, Source: Guessed}
		if got := term.Find(Page{Text: "第十 届"}).Matches; len(got) != want {
			t.Errorf("without %q: %+v", without, got)
		}
	}
}

func TestOtherReadingsOfWords(t *testing.T) {
	word := ocr.Word{Span: ocr.Span{Start: 4, End: 11}, Alternatives: []string{"harbour,"}}
	alternative := ocr.Document{Text: "The hxqbzw, master", Pages: []ocr.Page{{Lines: []ocr.Line{{Words: []ocr.Word{word}}}}}}
	candidate := ocr.Document{Text: "a shlp", Candidates: []string{"a", "s", "h", "li", "p"}}
	if got := found(t, "harbour master", Options{}, alternative); !slices.Equal(got, []string{"hxqbzw, master"}) {
		t.Errorf("by an alternative: %q", got)
	}
	if got := found(t, "ship", Options{}, candidate); !slices.Equal(got, []string{"shlp"}) {
		t.Errorf("by a candidate: %q", got)
	}
	if got := found(t, "ship", Options{Mode: Exact}, candidate); got != nil {
		t.Errorf("exact search found %q", got)
	}
}

func TestCompileRefuses(t *testing.T) {
	for term, want := range map[string]error{"，。": ErrEmptyTerm, strings.Repeat("港", MaxTermLength+1): ErrLongTerm, "港": ErrUnknownMode} {
		options := Options{}
		if want == ErrUnknownMode {
			options.Mode = "fuzzy"
		}
		if _, err := Compile(t.Context(), nil, term, options); !errors.Is(err, want) {
			t.Errorf("error %v, want %v", err, want)
		}
	}
}

func TestPageSurvivesTheIndex(t *testing.T) {
	page := NewPage(ocr.Document{Text: "台北巿 ab", Candidates: []string{"台合", "北", "巿市", "ao", "b"}})
	data, _ := page.AppendBinary(nil)
	if again, rest, err := ParsePage(append(data, "rest"...)); err != nil || again != page || string(rest) != "rest" {
		t.Errorf("%+v, %q, %v", again, rest, err)
	}
	for size := range data {
		if _, _, err := ParsePage(data[:size]); err == nil {
			t.Errorf("%d bytes of %d were taken for a page", size, len(data))
		}
	}
}

func TestExplain(t *testing.T) {
	for _, c := range []struct {
		term, variant string
		want          []Edit
	}{
		{"已经", "己经", []Edit{{Meant: "已", Read: "己", LookAlike: true}}},
		{"解放台湾", "解台湾", []Edit{{Meant: "放"}}},
		{"解放台湾", "解放台", []Edit{{Meant: "湾"}}},
		{"解放台湾", "解放 台一", []Edit{{Read: " "}, {Meant: "湾", Read: "一"}}},
		{"解放台湾", "湾", []Edit{{Meant: "解放台"}}},
	} {
		if got := Explain(nil, c.term, c.variant); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s as %s: %+v, want %+v", c.term, c.variant, got, c.want)
		}
	}
}
