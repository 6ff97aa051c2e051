package layout

import (
	"math"
	"strings"
	"testing"

	"github.com/ocrsearch/ocrsearch/ocr"
)

type word struct {
	text     string
	from, to float64
}

// lineOf makes a document of one line, 20 thick, that runs from 0 to length.
func lineOf(text string, length float64, vertical bool, words ...word) *ocr.Document {
	box := func(from, to float64) ocr.Box {
		if vertical {
			return ocr.Box{10, from, 30, to}
		}
		return ocr.Box{from, 10, to, 30}
	}
	line := ocr.Line{Span: ocr.Span{End: len(text)}, Box: box(0, length), Vertical: vertical}
	at := 0
	for _, w := range words {
		at += strings.Index(text[at:], w.text)
		line.Words = append(line.Words, ocr.Word{Span: ocr.Span{Start: at, End: at + len(w.text)}, Box: box(w.from, w.to)})
		at += len(w.text)
	}
	return &ocr.Document{Text: text, Pages: []ocr.Page{{Span: line.Span, Lines: []ocr.Line{line}}}}
}

func TestLocate(t *testing.T) {
	ragged := []word{{"新", 0, 22}, {"建", 27, 38}, {"防波堤", 49, 170}, {"已", 107, 118}, {"完", 130, 149}, {"工", 147, 158}, {"了", 168, 180}}
	spaced := []word{{"港", 0, 20}, {"務", 20, 40}, {"局", 40, 60}, {"公", 90, 110}, {"告", 110, 130}}
	for _, c := range []struct {
		name     string
		document *ocr.Document
		term     string
		want     ocr.Box
		slack    float64
	}{
		{"no words", lineOf("新建防波堤", 100, false), "防波", ocr.Box{40, 10, 80, 30}, 0},
		{"a column", lineOf("新建防波堤", 100, true), "防波", ocr.Box{10, 40, 30, 80}, 0},
		{"the engine's spaces", lineOf("新 建 防 波 堤", 100, false), "防 波", ocr.Box{40, 10, 80, 30}, 0},
		{"Latin is half as wide", lineOf("OCR技術", 70, false), "技術", ocr.Box{30, 10, 70, 30}, 0},
		{"part of a word", lineOf("new harbours", 200, false, word{"new", 0, 30}, word{"harbours", 120, 200}), "harbour", ocr.Box{120, 10, 190, 30}, 0},
		{"good boxes are believed", lineOf("港務局公告", 130, false, spaced...), "公告", ocr.Box{90, 10, 130, 30}, 0},
		{"ragged boxes are not", lineOf("新建防波堤已完工了", 180, false, ragged...), "防波堤", ocr.Box{40, 10, 100, 30}, 3},
		{"from the right", lineOf("港務局", 60, false, word{"港", 40, 60}, word{"務", 20, 40}, word{"局", 0, 20}), "港務", ocr.Box{20, 10, 60, 30}, 0},
	} {
		start := strings.Index(c.document.Text, c.term)
		places := Locate(c.document, ocr.Span{Start: start, End: start + len(c.term)})
		for side := range 4 {
			if len(places) != 1 || math.Abs(places[0].Box[side]-c.want[side]) > c.slack+1e-9 {
				t.Errorf("%s: got %v, want %v", c.name, places, c.want)
				break
			}
		}
	}
}

func TestLocateOverPagesAndAtAnInsertion(t *testing.T) {
	page := func(start int) ocr.Page {
		span := ocr.Span{Start: start, End: start + 6}
		return ocr.Page{Span: span, Lines: []ocr.Line{{Span: span, Box: ocr.Box{0, 0, 40, 20}}}}
	}
	document := &ocr.Document{Text: "建防\f波堤", Pages: []ocr.Page{page(0), page(7)}}
	if places := Locate(document, ocr.Span{Start: 3, End: 10}); len(places) != 2 || places[0].Box[0] != 20 || places[1].Page != 1 || places[1].Box[2] != 20 {
		t.Errorf("over a page end: %v", places)
	}
	if places := Locate(document, ocr.Span{Start: 10, End: 10}); len(places) != 1 || places[0].Box != (ocr.Box{20, 0, 40, 20}) {
		t.Errorf("at an insertion: %v", places)
	}
}
