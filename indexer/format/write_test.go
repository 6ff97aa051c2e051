package format

import (
	"bytes"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ocrsearch/ocrsearch/ocr"
)

func written(t testing.TB, output Output, document ocr.Document) string {
	t.Helper()
	var out strings.Builder
	check(t, Write(&out, output, document))
	return out.String()
}

func samples(t *testing.T) []ocr.Document {
	t.Helper()
	all := files{
		"one.png": blankPNG(40, 20), "two.png": blankPNG(4, 3), "levels.png": blankPNG(8, 6),
		"fractions.xml": altoOf("", `WIDTH="9.5" HEIGHT="9.25"`, `<TextBlock><TextLine><String CONTENT="a" HPOS="0.1" VPOS="0.7" WIDTH="0.2" HEIGHT="1.1" WC="0.123456"/></TextLine></TextBlock>`),
	}
	for _, name := range []string{"choices.hocr", "glyphs.alto.xml", "levels.page.xml", "variants.abbyy.xml", "order.ndl.xml", "words.tsv", "columns.paddle.json"} {
		all[name] = sample(t, name)
	}
	o := all.read(t, Options{})
	o.wantFaults(t)
	return o.documents
}

func TestAFolderReadsBackTheSame(t *testing.T) {
	documents := samples(t)
	documents[0].Title, documents[0].Date = `"Rice" & <fish>`, "1958-08"
	documents[0].Meta = map[string]string{"報紙": "青嶼\n日報", "year": "1958", "text": "a key like any other"}
	for _, output := range []Output{HOCR, ALTO, JSONLines, Text} {
		dir := t.TempDir()
		folder, err := CreateFolder(dir, output)
		check(t, err)
		for _, d := range documents {
			check(t, folder.Write(d))
		}
		check(t, folder.Close())
		o := memory{}.read(t, dir)
		o.wantFaults(t)
		equal(t, "documents", len(o.documents), len(documents))
		for i, want := range documents {
			switch got := o.documents[i]; output {
			case Text:
				equal(t, "text", []string{got.ID, got.Text}, []string{want.ID, want.Text})
			case JSONLines:
				equal(t, "JSON Lines", written(t, output, got), written(t, output, want))
				equal(t, "words and metadata", []any{words(got), got.Meta, got.Candidates}, []any{words(want), want.Meta, want.Candidates})
			default:
				equal(t, string(output), got, want)
			}
		}
	}
}

func awkwardDocument() *rapid.Generator[ocr.Document] {
	return rapid.Custom(func(t *rapid.T) ocr.Document {
		characters := rapid.RuneFrom([]rune("台 北\u3000a-b<&\"';:%,𠮷\u00ad\n\f\t"))
		d := ocr.Document{ID: "x" + rapid.StringOf(characters).Draw(t, "id") + "y", Text: rapid.StringOf(characters).Draw(t, "text")}
		d.ID = strings.ReplaceAll(d.ID, "\f", "")
		if rapid.Bool().Draw(t, "with candidates") {
			for _, r := range printed(d.Text) {
				d.Candidates = append(d.Candidates, string(printed(rapid.StringOfN(characters, 0, 3, -1).Draw(t, "others")))+string(r))
				d.Unranked = true
			}
		}
		return d
	})
}

func TestAnyTextReadsBackTheSame(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		want := awkwardDocument().Draw(r, "document")
		for _, output := range []Output{HOCR, ALTO, JSONLines} {
			got := parsed(t, written(t, output, want))
			if got.Pages = nil; fmt.Sprintf("%#v", got) != fmt.Sprintf("%#v", want) {
				r.Fatalf("%s:\n got %#v\nwant %#v", output, got, want)
			}
		}
	})
}

// testdata/written-alto.xsd states the rules of ALTO 4.3 for the elements that are written.
func TestWhatIsWrittenIsValid(t *testing.T) {
	need(t, "xmllint")
	documents := append(samples(t), ocr.Document{ID: "empty"}, ocr.Document{ID: "\x01", Text: " a  \x01\v\n\n\f"})
	for seed := range 20 {
		documents = append(documents, awkwardDocument().Example(seed))
	}
	for output, arguments := range map[Output][]string{HOCR: {"--noout"}, ALTO: {"--noout", "--schema", "testdata/written-alto.xsd"}} {
		dir := t.TempDir()
		for i, d := range documents {
			arguments = append(arguments, filepath.Join(files{fmt.Sprint(i): written(t, output, d)}.onDisk(t, dir), fmt.Sprint(i)))
		}
		if messages, err := exec.CommandContext(t.Context(), "xmllint", append([]string{"--nonet"}, arguments...)...).CombinedOutput(); err != nil {
			t.Errorf("%s: %v\n%s", output, err, messages)
		}
	}
}

func TestHOCRIsInTheImagesPixels(t *testing.T) {
	if hocr := written(t, HOCR, samples(t)[0]); !strings.Contains(hocr, `title="bbox 1 1 9 5; x_box 10 10 90 50; x_wconf 91;`) {
		t.Errorf("the first word is not on its 40 × 20 image:\n%s", hocr)
	}
}

func TestNoIDLeavesTheFolderOrMeetsAnother(t *testing.T) {
	ids := []string{"../up", "/root", "a/b", "a//b", "a", "A", "a.txt", "a.txt/c", ".", "..", "con", "README", "x:y*?", `b\c`, "100%41", "鐵路.1", "end.", "~$a", "notes.log", "b~"}
	dir := t.TempDir()
	folder, err := CreateFolder(dir, Text)
	check(t, err)
	for i, id := range append(ids, strings.Repeat("長", 200)) {
		check(t, folder.Write(ocr.Document{ID: id, Text: fmt.Sprint("page ", i)}))
	}
	check(t, folder.Close())
	got := slices.DeleteFunc(memory{}.read(t, dir).ids(), func(id string) bool { return strings.HasPrefix(id, "長") })
	equal(t, "ids", slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(ids)))
}

func TestSynonyms(t *testing.T) {
	var out bytes.Buffer
	check(t, WriteSynonyms(&out, map[string][]string{"台湾": {"台渴", "合湾", "台渴"}, "#a, b": {"a=>b\nc"}, "same": {"same"}}))
	_, rules, _ := strings.Cut(out.String(), "\n")
	equal(t, "rules", rules, `\#a\, b => \#a\, b, a\=\>b c`+"\n台湾 => 台湾, 台渴, 合湾\n")
}
