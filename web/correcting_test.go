package web

import (
	"fmt"
	"html"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/correction"
	"github.com/ocrsearch/ocrsearch/fixtures"
	"github.com/ocrsearch/ocrsearch/ocr"
)

func TestDoubtsCountAsABrowserDoes(t *testing.T) {
	record := &ocrsearch.Record{
		Document: ocr.Document{Text: "頭\n𠮷x防波坦"}, Corrected: "頭\n𠮷田家防波坦",
		Corrections: []ocrsearch.Correction{{Span: ocr.Span{Start: 8, End: 9}, Original: "x", Text: "田家"}},
	}
	last := ocr.Span{Start: 15, End: 18}
	var suspects []suspect
	for _, change := range []correction.Change{
		{Span: last, From: "坦", To: "堤", Method: correction.Auto, Alternatives: []correction.Alternative{{Text: "坦"}, {Text: "壩"}}},
		{Span: ocr.Span{Start: 0, End: 3}, From: "頭", To: "顯", Method: correction.Auto},
		{Span: ocr.Span{Start: 8, End: 9}, From: "x", To: "又", Method: correction.Auto},
		{Span: last, From: "坦", To: "堤", Method: correction.Suggest},
		{Span: last, From: "坦", To: "岸", Method: correction.Viterbi},
		{Span: ocr.Span{Start: 9, End: 12}, From: "防", To: "放", Method: correction.Viterbi},
	} {
		suspects = addReadings(suspects, change, change.Method != correction.Viterbi)
	}
	equal(t, "doubts", fmt.Sprint(doubtsIn(record, ocr.Span{Start: 4, End: 18}, suspects)), "[{6 7 坦 [{1 堤 auto suggest 0} {2 壩 auto 0} {3 岸 viterbi 0}]}]")
}

func TestExcerptKeepsItsOwnCandidates(t *testing.T) {
	document := &ocr.Document{Text: "港 務\f局\n長", Candidates: []string{"港", "務", "局屆", "長辰"}}
	equal(t, "candidates", fmt.Sprint(excerpt(document, ocr.Span{Start: 8, End: 15}).Candidates), "[局屆 長辰]")
}

func TestCorrectingTheDemo(t *testing.T) {
	archive := newArchive(t)
	_, err := archive.ImportFS(t.Context(), "demo", fixtures.Demo(), ocrsearch.ImportOptions{})
	check(t, err)
	site := serveArchive(t, archive, Options{})
	script, mei := site.script(), site.librarian("mei")

	var f figures
	for ; f.Worst == nil; time.Sleep(20 * time.Millisecond) {
		script.get(apiRoot + "/stats").is(http.StatusOK).into(&f)
	}
	mei.get("/staff").has(fmt.Sprintf(">%.1f%%<", 100*f.Mining.ErrorRate), editorPath(f.Worst[0].ID), "/staff/confusions/places?")
	script.get(apiRoot + "/confusions?limit=3").is(http.StatusOK).has(`"read":`)
	script.get(apiRoot+"/places?min_confidence=2").fails(http.StatusBadRequest, "invalid")

	var surest struct{ Places []ocrsearch.Place }
	script.get(apiRoot + "/places?limit=1").is(http.StatusOK).into(&surest)
	place := surest.Places[0]
	script.get(apiRoot + documentPath(place.Document) + "/suggestions").is(http.StatusOK).has(fmt.Sprintf(`"start":%d,`, place.Start))

	text := script.document(place.Document).Text
	mei.submit("/staff/editor", url.Values{"text": {text}}).is(http.StatusOK).has("<ins title=")
	mei.submit("/staff/editor", url.Values{"text": {text}, "method": {"magic"}}).is(http.StatusBadRequest).has(html.EscapeString(strings.Fields(text)[0]))
	script.post("/correct", `{"text":"新建防波堤"}`).is(http.StatusOK).has(`"text":"新建防波堤"`)
	equal(t, "opening by id", mei.get("/staff/editor?id=a/b").Header.Get("Location"), "/staff/editor/a%2Fb")

	const places = "/staff/confusions/places"
	var ticked []string
	for _, found := range regexp.MustCompile(`name="ticked" value="([^"]+)"`).FindAllStringSubmatch(mei.get(places).body, 3) {
		ticked = append(ticked, html.UnescapeString(found[1]))
	}
	mei.follow(mei.submit(places, url.Values{"ticked": ticked})).has("3 corrections were saved")
	mei.submit(places, url.Values{"ticked": ticked}).is(http.StatusConflict)
}

func TestCorrectionsThatNoLongerFitAreShownUntilDismissed(t *testing.T) {
	site := newTestSite(t, Options{})
	_, err := site.archive.Correct(t.Context(), ocrsearch.Batch{Author: "lin", Edits: []ocrsearch.Edit{{Document: "misread", Span: ocr.Span{Start: 24, End: 27}, Text: "堤"}}})
	check(t, err)
	_, err = site.archive.Add(t.Context(), ocrsearch.ImportOptions{}, ocr.Document{ID: "misread", Text: "全然不同的文字"})
	check(t, err)
	mei := site.librarian("mei")
	mei.get("/staff").has("no longer fit")
	mei.submit(mei.get("/staff/editor/misread").has("<del>坦</del>").find(`action="([^"]+/stale)"`), url.Values{}).is(http.StatusSeeOther)
	mei.get("/staff").lacks("no longer fit")
	site.script().post("/documents/misread/stale/dismiss", "").is(http.StatusOK).has(`"id":0`)
}
