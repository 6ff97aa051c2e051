package web

import (
	"encoding/csv"
	"fmt"
	"image/jpeg"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/ocrsearch/ocrsearch/ocr"
)

const breakwater = "mode=clusters&q=%E9%98%B2%E6%B3%A2%E5%A0%A4" // 防波堤

func TestSearchAPI(t *testing.T) {
	v := newTestSite(t, Options{}).stranger()
	result := v.search(breakwater + "&facet=newspaper&histogram=true&sort=oldest")
	equal(t, "hits", fmt.Sprint(result.Total, result.Missed, " ", result.Hits[0].ID, " ", result.Variants[0].Variant), "3 1 harbour 防波坦")
	equal(t, "facets and bars", len(result.Facets) == 1 && len(result.Histogram.Bars) > 1, true)
	for query, want := range map[string]string{
		"&without=防波坦": "2 2", "&meta.newspaper=縣訊": "1 1", "&from=1955&to=1955": "1 1", "&limit=0": "3 0", "&offset=2": "3 1", "&offset=9": "3 0",
	} {
		result := v.search(breakwater + query)
		equal(t, query, fmt.Sprint(result.Total, len(result.Hits)), want)
	}
	for query, code := range map[string]string{
		"": "empty_query", "q=a&mode=fuzzy": "bad_mode", "q=a&sort=up": "bad_sort", "q=a&threshold=NaN": "bad_threshold", "q=a&from=soon": "bad_date",
		"q=a&limit=-1": "invalid", "q=a&offset=99999999999999999999": "invalid", "q=a&ranked=maybe": "invalid", "q=" + strings.Repeat("a+", 9000): "query_too_long",
	} {
		v.get(apiRoot+"/search?"+query).fails(http.StatusBadRequest, code)
	}
	v.get(apiRoot + "/complete?q=防").is(http.StatusOK)
	v.get(apiRoot + "/documents/harbour/matches?" + breakwater).is(http.StatusOK).has(`"total":2`)
	v.get(apiRoot+"/nothing").fails(http.StatusNotFound, "not_found")
	v.get(apiRoot+"/documents/nothing").fails(http.StatusNotFound, "not_found")
	v.post("/search", "{}").fails(http.StatusMethodNotAllowed, "method_not_allowed")
	equal(t, "awkward id", v.document(awkwardID).ID, awkwardID)
}

// The page's links alone, with no script, lead through a whole search.
func TestResultsPageByItsLinks(t *testing.T) {
	v := newTestSite(t, Options{}).stranger()
	page := v.get("/search?"+breakwater).is(http.StatusOK).
		has("3 documents found", "It would have missed 1", `<mark class="guessed">防波坦</mark>`, "Staff have accepted this", `<img class="strip"`)
	off := v.get(page.find(`class="chip" href="([^"]+)"`)).has("2 documents found").lacks(`data-id="misread"`)
	v.get(off.find(`class="chip off" href="([^"]+)"`)).has("3 documents found")
	v.get(page.find(`<a href="([^"]+)"><title>1955`)).has("1 document found", `data-id="storm"`)
	filtered := v.get(page.find(`<a href="([^"]+)"><span lang="[\w-]+">港報`)).has("2 documents found")
	v.get(filtered.find(`<a class="chip" href="([^"]+)">Newspaper`)).has("3 documents found")
	equal(t, "newest", v.get(page.find(`href="([^"]+)">Newest`)).find(`data-id="(\w+)"`), "misread")
	v.get(page.find(`data-id="storm">\s+<h2[^>]+><a href="([^"]+)"`)).has("Hit ", "Back to the results")

	v.get("/search?q=").is(http.StatusBadRequest).has("Type a word or a phrase", `id="q"`)
	v.get("/search?q=zebra").is(http.StatusOK).has("Nothing was found", "mode=broad")
	v.get("/nowhere").is(http.StatusNotFound).has("There is no such page")
}

func TestPagingAndCSVReachEveryHit(t *testing.T) {
	documents := make([]ocr.Document, csvBatch+25)
	for i := range documents {
		documents[i] = ocr.Document{ID: fmt.Sprint("d", i), Text: "鐵路"}
		if i < 25 {
			documents[i].Text += " harbour"
		}
	}
	v := serveArchive(t, newArchive(t, documents...), Options{}).stranger()
	seen := map[string]bool{}
	page := v.get("/search?q=harbour")
	for range 3 {
		for _, id := range regexp.MustCompile(`data-id="(\w+)"`).FindAllStringSubmatch(page.body, -1) {
			seen[id[1]] = true
		}
		if len(seen) < 25 {
			page = v.get(page.find(`href="([^"]+)" rel="next"`))
		}
	}
	page.lacks(`rel="next"`)
	equal(t, "hits on the pages", len(seen), 25)

	rows, err := csv.NewReader(strings.NewReader(v.get(apiRoot + "/search.csv?q=铁路").body)).ReadAll()
	check(t, err)
	for _, row := range rows[1:] {
		seen[row[0]] = true
	}
	equal(t, "CSV", fmt.Sprint(rows[0][0], " ", len(rows)-1, len(seen)), fmt.Sprint("\uFEFFid ", len(documents), len(documents)))
}

func TestEmptyArchive(t *testing.T) {
	site := serveArchive(t, newArchive(t), Options{})
	mei := site.librarian("mei")
	mei.get("/").is(http.StatusOK).has("no documents yet")
	mei.get("/search?q=港").is(http.StatusOK).has("Nothing was found")
	for _, r := range site.server.table {
		if r.method == get && r.access == staffOnly && !strings.Contains(r.path, ":") && !strings.HasSuffix(r.path, "/places") {
			mei.get(r.path).is(http.StatusOK)
		}
	}
}

func TestLanguages(t *testing.T) {
	site := newTestSite(t, Options{})
	for accepted, want := range map[string]string{
		"": "en", "zh-TW,en;q=0.5": "zh-Hant", "zh-HK": "zh-Hant", "zh-CN": "zh-Hans", "zh": "zh-Hans", "fr, zh-TW;q=0.3, en;q=0.2": "zh-Hant", "en-GB,zh;q=0.9": "en", ";;": "en",
	} {
		v := site.stranger()
		v.header.Set("Accept-Language", accepted)
		equal(t, accepted, v.get("/").find(`<html lang="([\w-]+)"`), want)
	}
	v := site.stranger()
	v.header.Set("Accept-Language", "zh-TW")
	v.get(v.get("/search?" + breakwater).has("一併檢索了").find(`href="([^"]+)" lang="zh-Hans"`)).has("一并检索了")
	v.get("/login").has("馆员登录")
}

func TestDocumentPage(t *testing.T) {
	v := newTestSite(t, Options{}).stranger()
	// 防波坦 is the third to fifth character: 10 + 2×20 units in, at two pixels to a unit, less a margin of 4.
	first := v.get("/documents/harbour?"+breakwater).has("Hit 1 of 2", `<mark class="guessed current">防波坦</mark>`, `class="guessed current" data-of="" x="96" y="16" width="128" height="48"`)
	second := v.get(first.find(`id="next-hit" href="([^"]+)"`)).has("Hit 2 of 2", `<mark class=" current">防波堤</mark>`)
	v.get(second.find(`id="next-hit" href="([^"]+)"`)).has("Hit 1 of 2")

	storm := v.get("/documents/storm?"+breakwater).has("颱風沖毀", "spread alone").lacks("第二頁", `class="viewer"`)
	v.get(storm.find(`id="next-hit" href="([^"]+)"`)).has("第二頁").lacks("颱風沖毀")
	v.get("/documents/storm?sheet=99").has("第二頁")
}

func TestStripsAndScans(t *testing.T) {
	v := newTestSite(t, Options{}).stranger()
	answer := v.get(apiRoot + "/documents/harbour/strip?start=6&end=15").is(http.StatusOK)
	strip, err := jpeg.Decode(strings.NewReader(answer.body))
	check(t, err)
	var red int
	for x := range strip.Bounds().Dx() {
		if r, g, _, _ := strip.At(x, strip.Bounds().Dy()/2).RGBA(); r > g+0x3000 {
			red++
		}
	}
	equal(t, "the middle row crosses two sides of a box", red >= 4 && red <= 10, true)
	v.get(apiRoot+"/documents/harbour/strip?start=1&end=15").fails(http.StatusBadRequest, "invalid")
	v.get(apiRoot+"/documents/storm/strip?start=0&end=3").fails(http.StatusNotFound, "not_found")

	scan := v.get(imagePath("harbour", 1)).is(http.StatusOK)
	equal(t, "the scan is as imported", scan.body, string(smallCollection()[0].Pages[0].Image.Data))
	v.header.Set("If-None-Match", scan.Header.Get("ETag"))
	v.get(imagePath("harbour", 1)).is(http.StatusNotModified)
}

func TestIIIF(t *testing.T) {
	v := newTestSite(t, Options{PublicURL: "https://library.example/news"}).stranger()
	const base = "https://library.example/news/api/v1/documents/harbour"
	manifest := v.get(iiifPath("harbour")+"/manifest").is(http.StatusOK).has(`"@id":"`+base+`/iiif/search"`, `"@id":"`+base+`/pages/1/image"`, `"width":800`)
	equal(t, "CORS", manifest.Header.Get("Access-Control-Allow-Origin"), "*")
	search := iiifPath("harbour") + "/search?"
	v.get(search+breakwater+"&user=x").has(`"total":2,"ignored":["user"]`, `"chars":"防波坦"},"on":"`+base+`/iiif/canvas/1#xywh=100,20,120,40"`, `"before":"新建"`)
	v.get(search+"q=完工漁船").has(`"total":1`, `"chars":"完工"`, `"chars":"漁船"`)
	v.get(search + breakwater + "&motivation=commenting").has(`"resources":[]`)
	v.get(search + "q=").has(`"resources":[]`)
	v.get(iiifPath("storm") + "/search?" + breakwater).has(`"chars":"防波堤"`)
	v.get(iiifPath("harbour") + "/autocomplete?q=防").has(`"search:TermList"`)
}

func TestUnderAPrefix(t *testing.T) {
	site := newTestSite(t, Options{Prefix: "news/", TrustedProxies: []string{"127.0.0.1"}})
	mei := site.librarian("mei")
	pages := []string{"", "/", "/search?" + breakwater, "/documents/harbour?" + breakwater, documentPath(awkwardID), "/staff/editor/harbour", "/login?lang=en"}
	for _, r := range site.server.table {
		if r.page && r.method == get && !strings.Contains(r.path, ":") {
			pages = append(pages, r.path)
		}
	}
	followed := map[string]bool{}
	for _, path := range pages {
		for _, link := range regexp.MustCompile(` (href|src|action|formaction|data-api|data-complete)="([^"#][^"]*)"`).FindAllStringSubmatch(mei.get(path).body, -1) {
			target, ok := strings.CutPrefix(strings.NewReplacer("&amp;", "&", "&#43;", "+").Replace(link[2]), "/news/")
			if !ok {
				t.Errorf("%s links to %s", path, link[2])
			} else if (link[1] == "href" || link[1] == "src") && !followed[target] && !strings.Contains(target, "lang=") {
				followed[target] = true
				equal(t, "dead link to "+target+" on "+path, mei.get("/"+target).StatusCode >= 400, false)
			}
		}
	}
	// A proxy may strip the prefix, and says what the reader asked for.
	site.url = strings.TrimSuffix(site.url, "/news")
	mei.header = http.Header{"X-Forwarded-Host": {"library.example"}, "X-Forwarded-Proto": {"https"}}
	mei.get(iiifPath("harbour") + "/manifest").has(`"https://library.example/news/api/v1/`)
}

func TestPatronsProposalsWaitForStaff(t *testing.T) {
	site := newTestSite(t, Options{})
	patron, mei := site.stranger(), site.librarian("mei")
	form := patron.get("/documents/harbour").find(`class="mend" lang="en" href="([^"]+)"`)
	patron.get(form).is(http.StatusOK).has("新建防波坦已完工</textarea>", "box=false")
	patron.submit(form, url.Values{"text": {"新建防波坦已完工"}, "note": {"kept"}}).is(http.StatusBadRequest).has("The line is as it was", `value="kept"`)
	patron.follow(patron.submit(form, url.Values{"text": {"新建防波堤已完工"}})).has("Thank you")
	report := patron.get("/search?" + breakwater).find(`href="([^"]+)">Wrong hit`)
	patron.follow(patron.submit(report, url.Values{"note": {"a place name"}})).has("Thank you", "3 documents found")
	equal(t, "corrections before staff act", len(patron.document("harbour").Corrections), 0)

	mei.get("/staff/proposals").has("<del>坦</del>", "<ins>堤</ins>", "a place name")
	mei.submit("/staff/proposals", url.Values{"accept": {"1"}}).is(http.StatusSeeOther)
	patron.get("/documents/harbour").has(`<ins title="The machine read “坦”">堤</ins>`)
	patron.get("/documents/harbour?text=original").has("防波坦").lacks("<ins")
	patron.get(apiRoot + "/documents/harbour").lacks(`"mei"`)
	mei.submit("/staff/proposals", url.Values{"accept": {"1"}}).is(http.StatusConflict)

	script := site.script()
	script.get(apiRoot + "/proposals?status=waiting").has(`"total":1`)
	script.post("/log/"+script.post("/proposals/2/dismiss", "").is(http.StatusOK).find(`"id":(\d+)`)+"/undo", "").is(http.StatusOK)
	script.post("/proposals/2/accept", "").is(http.StatusOK)
	equal(t, "hits after the report is accepted", patron.search(breakwater).Total, 2)
}
