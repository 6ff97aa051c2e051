package correction

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/ocrsearch/ocrsearch/fixtures"
	"github.com/ocrsearch/ocrsearch/indexer/format"
	"github.com/ocrsearch/ocrsearch/ocr"
)

func learn(t testing.TB, corpus Corpus, options Options) *Corrector {
	t.Helper()
	c, err := New(t.Context(), corpus, options)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

type fataler interface {
	Helper()
	Fatalf(string, ...any)
}

func mend(t testing.TB, c *Corrector, document ocr.Document) Result {
	t.Helper()
	result, err := c.Correct(t.Context(), document)
	if err != nil {
		t.Fatal(err)
	}
	checkResult(t, document, result)
	return result
}

// checkResult holds what every result promises.
func checkResult(t fataler, document ocr.Document, result Result) {
	t.Helper()
	document, _ = checked(document)
	end := 0
	for i, c := range slices.Concat(result.Changes, result.Suggestions) {
		if i < len(result.Changes) && c.Start < end {
			t.Fatalf("the changes overlap or are out of order: %+v", result.Changes)
		}
		if end = c.End; document.Text[c.Start:c.End] != c.From || c.From == c.To || !(c.Confidence >= 0 && c.Confidence <= 1) || c.Method == "" {
			t.Fatalf("a bad change in %q: %+v", document.Text, c)
		}
	}
	for _, mark := range []string{"\n", "\r", "\f"} {
		if strings.Count(result.Text, mark) != strings.Count(document.Text, mark) {
			t.Fatalf("%q became %q, with other line ends", document.Text, result.Text)
		}
	}
	if apply(document.Text, result.Changes) != result.Text || !(result.ErrorRate >= 0 && result.ErrorRate <= 1) {
		t.Fatalf("%q became %+v", document.Text, result)
	}
	if n := len(result.Characters); n > 0 && n != countCharacters(result.Text) {
		t.Fatalf("%d characters are listed for %q", n, result.Text)
	}
}

// offered makes a document of candidates, one string to a position.
func offered(candidates string) ocr.Document {
	return ocr.Document{ID: "d", Candidates: strings.Fields(candidates)}
}

func unranked(candidates string) ocr.Document {
	d := offered(candidates)
	d.Unranked = true
	return d
}

// addresses is an invented list, on real streets.
func addresses() (list []string) {
	streets := []string{"中正區忠孝東路", "大安區仁愛路", "南港區南港路", "松山區八德路", "中山區復興北路", "中山區南京東路", "大安區和平東路", "北投區文林北路"}
	for i := range 400 {
		address := fmt.Sprintf("台北市%s%s段%d號", streets[i%8], []string{"一", "二", "二", "2", "4"}[i%5], 1+i*7%300)
		if i%3 > 0 {
			address += fmt.Sprintf("%d樓", 1+i%12)
		}
		list = append(list, address)
	}
	return list
}

type sample struct {
	pages []ocr.Document
	truth map[string]string
}

// demo is the demo archive: invented clippings that Tesseract really read. No weights were fitted on it.
var demo = sync.OnceValues(func() (s sample, err error) {
	s.truth = map[string]string{}
	for line := range strings.Lines(fixtures.DemoTruth()) {
		var d struct{ ID, Text string }
		if err := json.Unmarshal([]byte(line), &d); err != nil {
			return s, err
		}
		s.truth[d.ID] = d.Text
	}
	for event, err := range format.ReadFS(context.Background(), "demo", fixtures.Demo(), format.Options{SkipImages: true}) {
		if err != nil {
			return s, err
		} else if event.Kind == format.Document {
			s.pages = append(s.pages, event.Document)
		}
	}
	return s, nil
})

func demoSample(t testing.TB) sample {
	t.Helper()
	s, err := demo()
	if err != nil {
		t.Fatal(err)
	}
	return s
}
