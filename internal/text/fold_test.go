package text

import (
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	_ "github.com/ocrsearch/ocrsearch/internal/seeded"
	"github.com/ocrsearch/ocrsearch/ocr"
)

func TestFold(t *testing.T) {
	for _, c := range [][2]string{
		{"鐵路", "铁路"},
		{"鉄道の駅", "铁道の驿"},
		{"臺灣 裡面 裏面 為 爲", "台湾里面里面为为"},
		{"欠缺 予以 猶豫", "欠缺予以犹豫"},
		{"糧 食\r\n生\n\n產\f量", "粮食生产量"},
		{"ＯＣＲ 技術２０２３年", "ocr技术2023年"},
		{"「解放，　台灣。」", "解放 台湾"},
		{"𠮷野家\uFE00\u200B屋", "𠮷野家屋"},
		{"⾦\uF90A", "金金"},
		{"ｶﾞｲﾄﾞ か\u3099ー", "ガイドがー"},
		{"Brown,  Mrs.\nO'Neil", "brown mrs o neil"},
		{"ﬁne ſhip Straße mérité me\u0301re", "fine ship strasse merite mere"},
		{"Cap-\ntain cap\u00AD\ntain cap¬ \r\n tain cap-\ftain", "cap_tain cap_tain cap_tain cap_tain"},
		{"cap\u00ADtain", "captain"},
		{"well-\nknown well-known", "well-known well known"},
		{"one -\ntwo.-\nthree--\nfour\n-five", "one two three four five"},
		{"到了200\n2年 page 1\n2", "到了200-2年page 1 2"},
		{"ΟΔΟΣ οδος Москва", "οδοσ οδοσ москва"},
		{"a\xffb\x00c", "a b c"},
		{" ，。 ", ""},
	} {
		if got := Fold(c[0]); got != c[1] {
			t.Errorf("Fold(%q) = %q, want %q", c[0], got, c[1])
		}
	}
}

func TestOffsetsFallOnTheOriginal(t *testing.T) {
	for _, c := range [][3]string{
		{"修築鐵 \n路，通車", "铁路", "鐵 \n路"},
		{"ＯＣＲ技術", "ocr技", "ＯＣＲ技"},
		{"the Cap-\ntain's", "cap_tain", "Cap-\ntain"},
		{"a ﬁne day", "fine", "ﬁne"},
		{"𠮷野家", "𠮷野", "𠮷野"},
	} {
		folded := FoldWithOffsets(c[0])
		at := strings.Index(folded.Text, c[1])
		span := folded.Original(at, at+len(c[1]))
		if got := c[0][span.Start:span.End]; got != c[2] {
			t.Errorf("%q in %q falls on %q, want %q", c[1], c[0], got, c[2])
		}
		if start, end := folded.Locate(span); start != at || end != at+len(c[1]) {
			t.Errorf("%q in %q is located at %d-%d", c[1], c[0], start, end)
		}
	}
}

func TestFoldedTextIsWellFormed(t *testing.T) {
	piece := rapid.OneOf(rapid.SampledFrom([]string{"鐵", "路", "-", "\n", " ", "cap", "tain", "，", "1", "\u00AD", "ﬁ", "ｶ", "ﾞ", "㈱", "¼", "\xff"}), rapid.StringN(1, 2, -1))
	rapid.Check(t, func(t *rapid.T) {
		s := strings.Join(rapid.SliceOf(piece).Draw(t, "pieces"), "")
		folded := FoldWithOffsets(s)
		if folded.Text != Fold(s) || !utf8.ValidString(folded.Text) {
			t.Fatalf("%q with offsets, %q without", folded.Text, Fold(s))
		}
		lastWasMark, last := true, ocr.Span{}
		for at, r := range folded.Text {
			isMark, span := r == Gap || IsJoint(r), folded.Original(at, at+1)
			if isMark && (lastWasMark || at == len(folded.Text)-1) || span.Start < last.Start || span.End < max(last.End, span.Start) || span.End > len(s) {
				t.Fatalf("%q at %d of %q comes from %v", r, at, folded.Text, span)
			}
			lastWasMark, last = isMark, span
		}
	})
}

func TestWords(t *testing.T) {
	got := slices.Collect(Words(Fold("Cap-\ntain用OCR技術, 1958")))
	if want := []Word{{0, 8, "captain"}, {11, 14, "ocr"}, {21, 25, "1958"}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestInScriptOf(t *testing.T) {
	for _, c := range [][3]string{{"解放台湾", "鐵路", "解放臺灣"}, {"解放台湾", "台灣鐵路", "解放台灣"}, {"铁路", "台湾", "铁路"}, {"理发", "頭髮", "理髮"}} {
		if got := InScriptOf(c[0], c[1]); got != c[2] {
			t.Errorf("InScriptOf(%q, %q) = %q, want %q", c[0], c[1], got, c[2])
		}
	}
}

func BenchmarkFold(b *testing.B) {
	page := strings.Repeat("基隆港務局昨日宣布，新建的第三號碼頭\n將於1958年8月啟用。", 14)
	b.SetBytes(int64(len(page)))
	for b.Loop() {
		Fold(page)
	}
}
