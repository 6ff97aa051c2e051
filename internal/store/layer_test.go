package store

import (
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/ocrsearch/ocrsearch/ocr"
)

func shortText() *rapid.Generator[string] {
	return rapid.StringOfN(rapid.SampledFrom([]rune("ab湾渴𠀀\n")), 0, 14, -1)
}

func drawSpan(t *rapid.T, text string) ocr.Span {
	runes := []rune(text)
	start := rapid.IntRange(0, len(runes)).Draw(t, "start")
	end := rapid.IntRange(start, len(runes)).Draw(t, "end")
	return ocr.Span{Start: len(string(runes[:start])), End: len(string(runes[:end]))}
}

// slowCommon is the length of the longest common subsequence, by the textbook table.
func slowCommon(a, b []rune) int {
	row := make([]int, len(b)+1)
	for _, x := range a {
		next := make([]int, len(b)+1)
		for j, y := range b {
			if next[j+1] = max(next[j], row[j+1]); x == y {
				next[j+1] = row[j] + 1
			}
		}
		row = next
	}
	return row[len(b)]
}

func recordOf(from, to string) *Record {
	corrections := layOver(nil, []Correction{{Span: ocr.Span{End: len(from)}, Original: from, Text: to}})
	return &Record{Document: ocr.Document{Text: from}, Corrections: corrections, Corrected: applyCorrections(from, corrections)}
}

func TestDifferenceIsRightAndLeast(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 20 {
			from, to := shortText().Draw(t, "from"), shortText().Draw(t, "to")
			r := recordOf(from, to)
			kept := utf8.RuneCountInString(from)
			for _, c := range r.Corrections {
				kept -= utf8.RuneCountInString(c.Original)
			}
			if want := slowCommon([]rune(from), []rune(to)); r.Corrected != to || kept != want {
				t.Fatalf("%+v gives %q and keeps %d characters, not %d", r.Corrections, r.Corrected, kept, want)
			}
		}
	})
}

func TestTextsFarApartAreOneCorrection(t *testing.T) {
	to := strings.Repeat("乙", 100_000)
	if r := recordOf(strings.Repeat("甲", 100_000), to); len(r.Corrections) != 1 || r.Corrected != to {
		t.Errorf("%d corrections", len(r.Corrections))
	}
}

func TestSpansCrossBetweenTheTexts(t *testing.T) {
	r := recordOf("the goverament of tlie port", "the government of the ports")
	for original, corrected := range map[string]string{"goverament": "government", " of ": " of ", "tlie": "the", "ie p": "he p", "port": "ports"} {
		if span := r.CorrectedSpan(spanOf(r.Text, original)); r.Corrected[span.Start:span.End] != corrected {
			t.Errorf("%q became %q", original, r.Corrected[span.Start:span.End])
		}
	}
	if span := r.OriginalSpan(spanOf(r.Corrected, "the ports")); r.Text[span.Start:span.End] != "tlie port" {
		t.Errorf("back in the OCR: %q", r.Text[span.Start:span.End])
	}
	rapid.Check(t, func(t *rapid.T) {
		r := recordOf(shortText().Draw(t, "from"), shortText().Draw(t, "to"))
		span := drawSpan(t, r.Text)
		there := r.CorrectedSpan(span)
		if back := r.OriginalSpan(there); !within(there, r.Corrected) || !within(back, r.Text) || back.Start > span.Start || back.End < span.End {
			t.Fatalf("%v went to %v and came back as %v", span, there, back)
		}
	})
}

func TestAnEditAlwaysReadsAsItSays(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := shortText().Draw(t, "text")
		var edits []edit
		for action := range int64(8) {
			span, to := drawSpan(t, text), shortText().Draw(t, "to")
			edits = append(edits, edit{newAnchor(text, basisOf(text), span), Correction{Text: to, Action: action}})
			corrections, stale := play(text, edits)
			for i, c := range corrections {
				if text[c.Start:c.End] != c.Original || i > 0 && c.Start < corrections[i-1].End {
					t.Fatalf("the corrections are out of place: %+v", corrections)
				}
			}
			r := Record{Corrections: corrections}
			if there := r.CorrectedSpan(span); len(stale) > 0 || applyCorrections(text, corrections)[there.Start:there.End] != to {
				t.Fatalf("%v does not read %q: %+v", span, to, corrections)
			}
		}
	})
}

func TestAnEditFindsItsPlaceInNewOCR(t *testing.T) {
	const old = "港務局昨日表示，台渴海峽風浪甚大，漁船一律暫停出港作業。"
	a := newAnchor(old, basisOf(old), spanOf(old, "渴"))
	for text, found := range map[string]bool{
		old:             true,
		"【本報訊】\n" + old: true,
		"巷務局昨日表示，台渴海峽風浪甚大，魚船一律暫停出港作業。": true,
		"港務局昨日表示。合渴海峽風浪甚大，漁船一律暫停出港作業。": true,
		"港務局昨日表示，台灣海峽風浪甚大，漁船一律暫停出港作業。": false,
		"天氣炎熱的時候，口渴就要多喝水。":             false,
		"又" + old + old: false,
		"":              false,
	} {
		if span, ok := a.place(text, basisOf(text)); ok != found || ok && span != spanOf(text, "渴") {
			t.Errorf("in %q: %v, %v", text, span, ok)
		}
	}
}
