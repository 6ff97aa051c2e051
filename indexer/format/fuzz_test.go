package format

import (
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

// seeds has files for each parser, by the name that they are read under.
func seeds(t testing.TB) map[string][]string {
	return map[string][]string{
		"hocr":   {sample(t, "choices.hocr"), written(t, HOCR, parsed(t, sample(t, "choices.hocr")))},
		"alto":   {sample(t, "glyphs.alto.xml"), written(t, ALTO, parsed(t, sample(t, "choices.hocr")))},
		"page":   {sample(t, "levels.page.xml")},
		"abbyy":  {sample(t, "variants.abbyy.xml")},
		"ndlocr": {sample(t, "order.ndl.xml")},
		"tsv":    {sample(t, "words.tsv")},
		"paddle": {
			sample(t, "columns.paddle.json"), `[[[[[1,8],[4,8],[4,9],[1,9]], ["甲", 0.5]]], null]`, `[[[1,8],[4,8],[4,9],[1,9]], ('甲', 0.5)]`,
			"a.png\t" + `[{"transcription": "甲", "points": [[0,0],[9,9]]}]`,
		},
		"trec":  {sample(t, "clippings.trec")},
		"csv":   {"title\nid;date;text\n1;民國47年8月;\"a \"\"b\"\"\nc\"\n2;3/4/1958;d"},
		"jsonl": {written(t, JSONLines, parsed(t, sample(t, "choices.hocr"))), "{\"docs\":[{\"id\":1,\n\"candidates\":[[\"a\"]]}]}"},
		"xlsx":  {workbookOf("text")},
		"zip":   {files{"a.txt": "one", "a.png": blankPNG(2, 2), "m.csv": "file,title\na,A"}.zipped()},
		"tar":   {files{"a.txt": "one\ftwo", "a.tif": tiffOf(blankGrey(2, 2), blankGrey(3, 1))}.tarred(), files{"a.txt": "one", "a.jpg": jpegOf(blankGrey(8, 8))}.tarred()},
	}
}

// wantSoundResult holds for any input: no parser panics, each document is consistent, and each can
// be written.
func wantSoundResult(t *testing.T, parser, content string) {
	for event, err := range ReadStream(t.Context(), "file."+parser, strings.NewReader(content), Options{Language: "none"}) {
		check(t, err)
		if errors.Is(event.Err, errParserFailed) {
			t.Fatalf("%v\n%q", event.Err, content)
		}
		if d := event.Document; event.Kind == Document {
			if err := errors.Join(checkSpans(d), checkCandidates(d)); err != nil || d.ID == "" || !utf8.ValidString(d.Text+d.ID+d.Title) {
				t.Fatalf("%v: %+v\n%q", err, d, content)
			}
			for _, output := range []Output{JSONLines, HOCR, ALTO} {
				check(t, Write(io.Discard, output, d))
			}
		}
	}
}

// FuzzRead is for `go test -fuzz`. The first argument picks the name that the file is read under.
func FuzzRead(f *testing.F) {
	for parser, contents := range seeds(f) {
		for _, content := range contents {
			f.Add(parser, content)
		}
	}
	f.Fuzz(func(t *testing.T, parser, content string) {
		if strings.HasPrefix(content, "%PDF") || !utf8.ValidString(parser) {
			return // PDFium is fuzzed by its makers.
		}
		wantSoundResult(t, parser, content)
	})
}

// TestSpoiltFiles is a short, seeded round of fuzzing for every parser.
func TestSpoiltFiles(t *testing.T) {
	const rounds = 150
	splinters := strings.Fields(`< > </ /> " ' & , ; [ ] { } \ - -1 0 1e99 NaN null 台 &#0; &#12; &#xD800; %`)
	for parser, contents := range seeds(t) {
		t.Run(parser, func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, 2))
			for round := range rounds {
				data := []byte(contents[round%len(contents)])
				for range 1 + random.IntN(3) {
					at := random.IntN(len(data))
					end := min(at+random.IntN(40), len(data)-1)
					switch random.IntN(4) {
					case 0:
						data[at] = byte(random.IntN(256))
					case 1:
						data = slices.Delete(data, at, end)
					case 2:
						data = slices.Insert(data, random.IntN(len(data)), slices.Clone(data[at:end])...)
					default:
						data = slices.Insert(data, at, []byte(splinters[random.IntN(len(splinters))])...)
					}
				}
				wantSoundResult(t, parser, string(data))
			}
		})
	}
}
