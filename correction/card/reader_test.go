package card

import (
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	_ "github.com/ocrsearch/ocrsearch/internal/seeded"
	"github.com/ocrsearch/ocrsearch/ocr"
)

func TestFieldsDoNotDependOnOrderScaleOrDirection(t *testing.T) {
	reader := newReader(t, Options{})
	for _, s := range samples(t) {
		if s.card.Lines[0].Box == (ocr.Box{}) || s.card.Height > s.card.Width {
			continue
		}
		reversed, scaled, unsized := s.card, s.card, s.card
		reversed.Lines, scaled.Lines = slices.Clone(s.card.Lines), slices.Clone(s.card.Lines)
		slices.Reverse(reversed.Lines)
		scaled.Width, scaled.Height = scaled.Width/1024, scaled.Height/1024
		for i := range scaled.Lines {
			for j := range 4 {
				scaled.Lines[i].Box[j] /= 1024
			}
		}
		unsized.Width, unsized.Height = 0, 0
		for manner, c := range map[string]Card{
			"reversed": reversed, "scaled": scaled, "unsized": unsized, "turned": turned(s.card), "stored": FromDocument(s.card.Document())[0],
		} {
			if got := read(t, reader, c).Fields; !reflect.DeepEqual(got, s.fields) {
				t.Errorf("%s, %s: %v, want %v", s.card.ID, manner, got, s.fields)
			}
		}
	}
}

// Scraps of cards, in any order and any boxes, reach corners that tidy cards do not.
func TestAnyCardKeepsEveryLineAndOneName(t *testing.T) {
	reader := newReader(t, Options{Explain: true, Addresses: taipei()})
	scraps := strings.Split("Tel| |  |:|/|(|)|@|.|-|+|#|,|·|〒|02|2345|0912345678|O|l|E|W|Fax|www|http://|.com|ext|電話|地址|王|小明|經理|部|"+
		"有限公司|株式会社|台北市|路|號|先生|一|〇|ー|Jane|Smith|Manager|of|Ltd|Street|é|𠮷|\u200b|\x00|\t|☎|&|'", "|")
	rapid.Check(t, func(t *rapid.T) {
		for range 10 {
			var c Card
			for range rapid.IntRange(0, 6).Draw(t, "lines") {
				line := Line{Text: strings.Join(rapid.SliceOfN(rapid.SampledFrom(scraps), 0, 9).Draw(t, "text"), "")}
				if rapid.Bool().Draw(t, "boxed") {
					for i, x := range rapid.SliceOfN(rapid.IntRange(-20, 300), 4, 4).Draw(t, "box") {
						line.Box[i] = float64(x)
					}
				}
				if n := printedLength(line.Text); rapid.Bool().Draw(t, "candidates") {
					line.Candidates = rapid.SliceOfN(rapid.SampledFrom(scraps), n, n).Draw(t, "candidates")
				}
				c.Lines = append(c.Lines, line)
			}
			result, err := reader.Read(t.Context(), c)
			if err != nil {
				t.Fatal(err)
			}
			if _, err := json.Marshal(result); err != nil || len(result.Fields[Name]) > 1 {
				t.Fatalf("%v, %v", err, result.Fields)
			}
			for i, line := range c.Lines {
				if strings.ContainsAny(line.Text, "2王J") && !slices.ContainsFunc(result.Items, func(item Item) bool { return slices.Contains(item.Lines, i) }) {
					t.Fatalf("line %d is in no item", i)
				}
			}
			for _, item := range result.Items {
				if !utf8.ValidString(item.Value) {
					t.Fatalf("%q is not text", item.Value)
				}
			}
		}
	})
}

func taipei() (clean []string) {
	for number := 1; number <= 60; number++ {
		clean = append(clean, fmt.Sprintf("臺北市中正區羅斯福路1段%d號", number), fmt.Sprintf("臺北市信義區永吉路%d號%d樓", number, number%9+1))
	}
	return clean
}

func TestAddressesAreRepairedOnlyWhereTheCleanOnesCanKnowThem(t *testing.T) {
	with, without := newReader(t, Options{Addresses: taipei()}), newReader(t, Options{})
	for _, c := range [][3]string{
		{"地址：臺北市中正[匾區][蜀羅]斯福路1段13[盟號]", "臺北市中正區羅斯福路1段13號", "臺北市中正匾蜀斯福路1段13號"},
		{"地址：臺南市安平區永[華吉]路31號", "臺南市安平區永華路31號", "臺南市安平區永華路31號"},
		{"地址：南市安平區永[華吉]路31號", "南市安平區永華路31號", "南市安平區永華路31號"},
		{"〒100-0005 東京都千代田区丸の内1-9-1", "〒100-0005 東京都千代田区丸の内1-9-1", "〒100-0005 東京都千代田区丸の内1-9-1"},
	} {
		card := typeset("20 " + c[0])
		if got := [2]string{read(t, with, card).Fields.First(Address), read(t, without, card).Fields.First(Address)}; got != [2]string(c[1:]) {
			t.Errorf("%s gives %q with and without clean addresses, want %q", c[0], got, c[1:])
		}
	}
}

func TestThinCardsGiveWhatCanBeTold(t *testing.T) {
	reader := newReader(t, Options{})
	if got := read(t, reader, Card{ID: "blank"}); len(got.Fields) != 0 || !slices.Equal(got.Warnings, []string{"the card has no lines of text"}) {
		t.Errorf("a card with no lines gives %+v", got)
	}
	got := read(t, reader, Card{Lines: []Line{{Text: "總經理", Candidates: []string{"總"}}}})
	if got.Fields.First(Title) != "總經理" || len(got.Warnings) != 1 || !strings.Contains(got.Warnings[0], "3 characters but candidates for 1") {
		t.Errorf("too few candidates give %+v", got)
	}
}

func TestLimits(t *testing.T) {
	reader := newReader(t, Options{})
	for cause, lines := range map[string][]Line{
		"201 lines":       slices.Repeat([]Line{{Text: "a"}}, MaxLines+1),
		"501 characters":  {{Text: strings.Repeat("字", MaxLineLength+1)}},
		"separate values": slices.Repeat([]Line{{Text: strings.Repeat("a | ", 100)}}, MaxLines),
	} {
		if _, err := reader.Read(t.Context(), Card{Lines: lines}); !errors.Is(err, ErrCard) || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: %v", cause, err)
		}
	}
}

func TestCardsAsScriptsWriteThem(t *testing.T) {
	want := Card{ID: "7", Width: 90, Lines: []Line{{Text: "a", Box: ocr.Box{1, 2, 5, 6}}, {Text: "12"}}}
	for _, text := range []string{
		`{"id":"7","width":90,"lines":[{"text":"a","box":[1,2,5,6]},{"text":"12"}]}`,
		`{"ID":7,"Width":"90","height":null,"Lines":[{"Text":"a","box":[[1,2],[5,2],[5,6],[1,6]]},"12"]}`,
		`{"id":7,"width":9e1,"lines":[{"text":"a","box":["5","6","1","2"],"candidates":null},{"text":12,"box":[]}]}`,
	} {
		var got Card
		if err := json.Unmarshal([]byte(text), &got); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s gives %+v, %v", text, got, err)
		}
	}
	for text, cause := range map[string]string{
		`3`:                                      "a card must be an object",
		`{"lines":"a"}`:                          `"lines" must be a list`,
		`{"width":"wide"}`:                       `"width" and "height" numbers`,
		`{"lines":["a",{"words":"b"}]}`:          `line 2: it needs a "text"`,
		`{"lines":[{"text":"a","box":[1,2,3]}]}`: `line 1: "box" must be`,
		`{"lines":[{"text":"a","candidates":"ab"}]}`: `line 1: "candidates" must be`,
	} {
		if err := json.Unmarshal([]byte(text), new(Card)); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s gives %v, want %q", text, err, cause)
		}
	}
}

func TestADocumentsColumnsAndPagesAreParted(t *testing.T) {
	word := func(start, end int, left, right float64) ocr.Word {
		return ocr.Word{Span: ocr.Span{Start: start, End: end}, Box: ocr.Box{left, 0, right, 20}}
	}
	d := ocr.Document{ID: "d", Text: "ab c de\ff", Candidates: []string{"a1", "b2", "c3", "d4", "e5", "f6"}, Pages: []ocr.Page{
		{Span: ocr.Span{End: 7}, Lines: []ocr.Line{{Span: ocr.Span{End: 7}, Words: []ocr.Word{word(0, 2, 0, 20), word(3, 4, 30, 40), word(5, 7, 200, 220)}}}},
		{Span: ocr.Span{Start: 8, End: 9}},
	}}
	want := []Card{
		{ID: "d-1", Lines: []Line{{"ab c", []string{"a1", "b2", "c3"}, ocr.Box{0, 0, 40, 20}}, {"de", []string{"d4", "e5"}, ocr.Box{200, 0, 220, 20}}}},
		{ID: "d-2", Lines: []Line{{Text: "f", Candidates: []string{"f6"}}}},
	}
	if got := FromDocument(d); !reflect.DeepEqual(got, want) {
		t.Errorf("%+v, want %+v", got, want)
	}
}
