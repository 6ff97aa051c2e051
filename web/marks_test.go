package web

import (
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/ocrsearch/ocrsearch"
	_ "github.com/ocrsearch/ocrsearch/internal/seeded"
	"github.com/ocrsearch/ocrsearch/ocr"
)

func bracketed(parts []segment) (shown string) {
	for _, part := range parts {
		if part.Changed {
			part.Text = "[" + part.Text + "]"
		}
		shown += part.Text
	}
	return shown
}

func TestDifferences(t *testing.T) {
	for _, c := range [][3]string{
		{"防波坦", "防波堤", "防波[坦]"},
		{"铁路扃", "鐵路局", "铁路[扃]"},
		{"goverament", "Government", "gover[a]ment"},
		{"harbour", "harbor", "harbo[u]r"},
		{"harbor", "harbour", "harbor"},
		{"abc", "", "[abc]"},
	} {
		equal(t, c[0], bracketed(differences(c[0], c[1], foldAlike)), c[2])
	}
}

func TestSegmentsAgreeWithMarkingEachByte(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const text = "abcdefghijklmnop"
		spans := rapid.Custom(func(t *rapid.T) ocr.Span {
			start := rapid.IntRange(0, len(text)).Draw(t, "start")
			return ocr.Span{Start: start, End: rapid.IntRange(start, len(text)).Draw(t, "end")}
		})
		line := spans.Draw(t, "line")
		var marks []mark
		hits := make([]int, len(text))
		for i, span := range rapid.SliceOfN(spans, 0, 4).Draw(t, "marks") {
			marks = append(marks, mark{span, segment{Hit: i + 1}})
			for at := span.Start; at < span.End; at++ {
				if hits[at] == 0 {
					hits[at] = i + 1
				}
			}
		}
		at := line.Start
		for _, part := range segments(text, line, marks) {
			for i := range len(part.Text) {
				if part.Text[i] != text[at] || part.Hit != hits[at] {
					t.Fatalf("byte %d is in %+v, want hit %d", at, part, hits[at])
				}
				at++
			}
		}
		if at != line.End {
			t.Fatalf("the segments end at %d", at)
		}
	})
}

func TestSheetsCoverLongText(t *testing.T) {
	for _, text := range []string{"", "\n", strings.Repeat("港\n", 2500), strings.Repeat("港", 100_000), "a\n" + strings.Repeat("𠮷", 70_000) + "\nb"} {
		var whole strings.Builder
		for _, s := range sheetsOf(&ocr.Document{Text: text}) {
			part := text[s.Start:s.End]
			whole.WriteString(part)
			equal(t, "a sheet is whole characters, within the limits", utf8.ValidString(part) && len(part) <= maxSheetBytes && strings.Count(part, "\n") <= maxSheetLines, true)
		}
		equal(t, "the sheets make up the text", whole.String() == text, true)
	}
}

func TestLinesThatACorrectionJoinsStayTogether(t *testing.T) {
	record := &ocrsearch.Record{
		Document: ocr.Document{Text: "har-\nbour\r\n\nend"}, Corrected: "harbour\r\n\nend",
		Corrections: []ocrsearch.Correction{{Span: ocr.Span{Start: 3, End: 5}, Original: "-\n"}},
	}
	var lines []string
	for _, line := range linesOf(record, ocr.Span{End: len(record.Text)}) {
		lines = append(lines, reads(record, line))
	}
	equal(t, "lines", strings.Join(lines, "|"), "harbour||end")
}
