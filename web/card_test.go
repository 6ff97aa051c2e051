package web

import (
	"encoding/json"
	"net/http"
	"net/url"
	"testing"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/correction/card"
)

func cardFile(t *testing.T, id string) formPart {
	t.Helper()
	line, err := json.Marshal(card.FromDocument(scanned(id, "海桐印刷有限公司\n溫啟明\nTel 2810-S730\n"+markup))[0])
	check(t, err)
	return formPart{"file", "cards.jsonl", string(line)}
}

// mended is the page's form with one field changed.
func mended(page reply, field, value string) url.Values {
	form := url.Values{"draft": {page.find(`name="draft" value="([^"]+)"`)}, "id-0": {page.find(`name="id-0" value="([^"]+)"`)}}
	for _, f := range card.AllFields() {
		form.Set(string(f)+"-0", page.find(`name="`+string(f)+`-0"[^>]*>([^<]*)<`))
	}
	form.Set(field+"-0", value)
	return form
}

func TestACardIsReadMendedDownloadedAndStored(t *testing.T) {
	site := newTestSite(t, Options{})
	staff := site.librarian("mei")
	page := staff.upload(cardsPath, cardFile(t, "wen/1")).is(http.StatusOK).
		has(`<g data-field="phone">`, ">2810-5730</textarea>", "Read as Tel 2810-S730").lacks(markup)

	form := mended(page, "title", "廠長\r\n董事")
	form.Set("format", "vcard")
	download := staff.submit(cardsPath+"/download", form).is(http.StatusOK).has("FN:溫啟明\r\n", "TITLE:廠長\r\nTITLE:董事\r\n")
	equal(t, "the download's name", download.Header.Get("Content-Disposition"), "attachment; filename=cards.vcf")

	staff.follow(staff.submit(cardsPath+"/store", form)).has("1 card was stored", "溫啟明 · 廠長")
	staff.get(cardsPath + "?q=" + url.QueryEscape("position:董事")).has("?id=wen%2f1")
	staff.get(cardsPath + "?q=" + url.QueryEscape("防波堤")).has("There is nothing here")
	staff.get(cardsPath + "?id=wen%2f1").is(http.StatusOK).has(">廠長\n董事</textarea>")
	staff.get(cardsPath + "?id=harbour").is(http.StatusNotFound)
}

func TestStoringACardLosesNobodysWork(t *testing.T) {
	site := newTestSite(t, Options{})
	scan := card.FromDocument(scanned("wen", "溫啟明"))[0]
	_, err := site.archive.AddCards(t.Context(), ocrsearch.ImportOptions{}, ocrsearch.StoredCard{Card: scan, Fields: card.Fields{card.Name: {"溫啟明"}}})
	check(t, err)
	first, second := site.librarian("mei"), site.librarian("jun")
	firstPage, secondPage := first.get(cardsPath+"?id=wen"), second.get(cardsPath+"?id=wen")
	second.get(secondPage.find(`<image href="([^"]+)"`)).is(http.StatusOK)

	first.submit(cardsPath+"/store", mended(firstPage, "title", "廠長")).is(http.StatusSeeOther)
	refused := second.submit(cardsPath+"/store", mended(secondPage, "title", "董事")).is(http.StatusConflict).has("other fields for wen", ">董事</textarea>")
	second.submit(cardsPath+"/store", mended(refused, "title", "董事")).is(http.StatusSeeOther)
	stored, err := site.archive.Card(t.Context(), "wen")
	check(t, err)
	equal(t, "the title", stored.Fields.First(card.Title), "董事")
	equal(t, "the scan's width", stored.Card.Image.Width, 800)

	second.submit(cardsPath+"/store", mended(refused, "id", "harbour")).is(http.StatusBadRequest).has("is no card", ">董事</textarea>")
}

func TestCardPageRefusals(t *testing.T) {
	staff := newTestSite(t, Options{}).librarian("mei")
	staff.upload(cardsPath).is(http.StatusBadRequest).has("Choose at least one file")
	staff.upload(cardsPath, formPart{"file", "cards.jsonl", `{"lines":3}`}).is(http.StatusBadRequest).has("cards.jsonl:1: ")
	staff.submit(cardsPath+"/store", url.Values{"draft": {`{"scan":"PHN2Zz4=","media_type":"image/svg+xml"}`}}).is(http.StatusBadRequest)
	staff.upload(cardsPath, formPart{"text", "", "Jane Roe\r\nFax 555-010-0199"}).is(http.StatusOK).has(">555-010-0199</textarea>")
}

func TestCardsAPI(t *testing.T) {
	script := newTestSite(t, Options{}).script()
	file := cardFile(t, "wen")
	file.content += "\n{oops"
	script.upload(apiRoot+"/cards", file, formPart{"explain", "", "true"}, formPart{"store", "", "true"}).is(http.StatusOK).
		has(`"phone":"2810-5730"`, `"rule":"phone-label"`, `"problems":["cards.jsonl:2: not JSON`, `"added":1`)
	equal(t, "cards found by company", script.search("q="+url.QueryEscape("company:海桐")).Total, 1)
	script.upload(apiRoot+"/cards").fails(http.StatusBadRequest, "no_file")
}
