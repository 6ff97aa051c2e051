package ocrsearch

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ocrsearch/ocrsearch/indexer/format"
	_ "github.com/ocrsearch/ocrsearch/internal/seeded"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// laidOut gives text one page, and each word a box whose left side is the word's number.
func laidOut(text string) ocr.Document {
	d := ocr.Document{ID: "p", Text: text, Pages: []ocr.Page{{Span: ocr.Span{End: len(text)}, Width: 99, Height: 99}}}
	at, number := 0, 0.0
	for written := range strings.SplitSeq(text, "\n") {
		line := ocr.Line{Span: ocr.Span{Start: at, End: at + len(written)}, Box: ocr.Box{0, 0, 99, 9}}
		for word := range strings.SplitSeq(written, " ") {
			number++
			line.Words = append(line.Words, ocr.Word{Span: ocr.Span{Start: at, End: at + len(word)}, Box: ocr.Box{number, 0, 99, 9}, Confidence: 0.5})
			at += len(word) + 1
		}
		d.Pages[0].Lines = append(d.Pages[0].Lines, line)
	}
	for _, r := range strings.Join(strings.Fields(text), "") {
		d.Candidates = append(d.Candidates, string(r)+"?")
	}
	return d
}

// describeWords gives each word with its box's number, and a star if it has lost its confidence.
func describeWords(d ocr.Document) (described string) {
	for _, line := range d.Pages[0].Lines {
		for _, word := range line.Words {
			described += fmt.Sprint(d.Text[word.Start:word.End], word.Box[0], map[bool]string{true: "* ", false: " "}[word.Confidence == 0])
		}
	}
	return strings.TrimSpace(described)
}

func TestExportedWordsKeepTheirBoxes(t *testing.T) {
	const original = "解放 台渴 tbe\nrnill ~ of thesea"
	for corrected, want := range map[string]string{
		"解放 台湾 the\nmill of the sea":     "解放1 台湾2* the3* mill4* of6 the sea7*",
		"已解放 台渴 tbes\nrnill ~ of thesea": "已解放1* 台渴2 tbes3* rnill4 ~5 of6 thesea7",
	} {
		a := newArchive(t, laidOut(original))
		record := must(a.Document(t.Context(), "p"))(t)
		must(a.Correct(t.Context(), Batch{Author: "staff", Edits: []Edit{{Document: "p", Revision: record.Revision, Span: ocr.Span{End: len(original)}, Text: corrected}}}))(t)
		for _, output := range []format.Output{format.JSONLines, format.HOCR, format.ALTO} {
			dir := t.TempDir()
			must(a.ExportFolder(t.Context(), dir, ExportOptions{Format: output}))(t)
			again := newArchive(t)
			must(again.Import(t.Context(), []string{dir}, ImportOptions{}))(t)
			got := must(again.Document(t.Context(), "p"))(t).Document
			if got.Text != corrected || describeWords(got) != want {
				t.Errorf("%s: got %q with the words %q, want %q", output, got.Text, describeWords(got), want)
			}
			if strings.Contains(corrected, "台湾") && !reflect.DeepEqual(got.Candidates[2:6], []string{"台?", "", "t?", ""}) {
				t.Errorf("%s: got the candidates %q", output, got.Candidates)
			}
		}
		var out strings.Builder
		if must(a.Export(t.Context(), &out, ExportOptions{Format: format.Text, IDs: []string{"p"}, Original: true}))(t); out.String() != original {
			t.Errorf("the original is %q", out.String())
		}
	}
}

func TestAnyCorrectionsGiveADocumentThatReadsBack(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		characters := rapid.RuneFrom([]rune("ab台 \n"))
		record := &Record{Document: laidOut(rapid.StringOfN(characters, 1, 30, -1).Draw(r, "text"))}
		at := 0
		for start := range record.Text + "." {
			if start < at || rapid.IntRange(0, 3).Draw(r, "chance") > 0 {
				continue
			}
			rest := []rune(record.Text[start:])
			c := Correction{Text: rapid.StringOfN(characters, 0, 3, -1).Draw(r, "correction")}
			c.Start, c.End = start, start+len(string(rest[:rapid.IntRange(0, min(len(rest), 4)).Draw(r, "length")]))
			record.Corrected += record.Text[at:start] + c.Text
			record.Corrections, at = append(record.Corrections, c), c.End
		}
		record.Corrected += record.Text[at:]
		var out strings.Builder
		if err := format.Write(&out, format.JSONLines, withCorrections(record)); err != nil {
			r.Fatal(err)
		}
		// The reader refuses spans and candidates that do not fit the text.
		for event, err := range format.ReadStream(t.Context(), "d.jsonl", strings.NewReader(out.String()), format.Options{}) {
			if err != nil || event.Err != nil || event.Kind == format.Document && event.Document.Text != record.Corrected {
				r.Fatalf("%s gives %v, %+v", out.String(), err, event)
			}
		}
	})
}

func TestSynonymsHoldAcceptedVariantsInBothScripts(t *testing.T) {
	a := newArchive(t, doc("p", "鐵路"))
	must(a.Decide(t.Context(), "staff",
		Decision{Term: "鐵路局", Variant: "鐵跆局", Verdict: Accepted},
		Decision{Term: "鐵路局", Variant: "公路局", Verdict: Rejected},
		Decision{Term: "mill", Variant: "rnill", Verdict: Accepted}))(t)
	var out strings.Builder
	count := must(a.ExportSynonyms(t.Context(), &out))(t)
	if _, rules, _ := strings.Cut(out.String(), "\n"); count != 2 || rules != "mill => mill, rnill\n鐵路局 => 鐵路局, 鐵跆局\n铁路局 => 铁路局, 铁跆局\n" {
		t.Errorf("got %d variants:\n%s", count, rules)
	}
}
