package web

import (
	"fmt"
	"net/http"
	"net/url"
	"os"
	"strings"
	"testing"
	"time"
)

func TestDecisionsChangeSearchAtOnce(t *testing.T) {
	site := newTestSite(t, Options{})
	mei := site.librarian("mei")
	total := func() int { return mei.search(breakwater).Total }
	const pair = "防波堤\t防波坦"
	mei.get("/staff/variants?status=accepted").has(`data-variant="防波坦"`, `<mark class="guessed">防波坦</mark>`, `class="strip"`)

	page := mei.follow(mei.submit("/staff/variants", url.Values{"rejected": {pair}, "back": {"/staff/variants?status=all"}})).has("1 decision was saved", "Rejected · mei")
	equal(t, "after rejecting", total(), 2)
	mei.submit(page.find(`action="([^"]+/undo)"`), url.Values{}).is(http.StatusSeeOther)
	equal(t, "after undoing", total(), 3)
	mei.submit("/staff/variants", url.Values{"term": {"防波堤"}, "variant": {"breakwater"}}).is(http.StatusSeeOther)
	equal(t, "after adding by hand", total(), 4)
	mei.submit("/staff/variants", url.Values{"bulk": {"rejected"}, "ticked": {pair, "防波堤\tbreakwater"}}).is(http.StatusSeeOther)
	equal(t, "after rejecting both", total(), 2)
	mei.submit("/staff/variants", url.Values{"swap": {pair}}).is(http.StatusSeeOther)
	equal(t, "the new centre's hits", mei.search("mode=clusters&q=防波坦").Total, 3)
	mei.submit("/staff/variants", url.Values{"term": {"鐵路"}, "variant": {"铁路"}}).is(http.StatusBadRequest).has("the same to search")

	sheet := formPart{"file", "decisions.csv", mei.get(apiRoot + "/decisions.csv").is(http.StatusOK).body}
	other := serveArchive(t, newArchive(t, smallCollection()...), Options{}).script()
	other.upload(apiRoot+"/decisions.csv", sheet).is(http.StatusOK).has(`"count":3`)
	other.upload(apiRoot+"/decisions.csv").fails(http.StatusBadRequest, "no_file")
	equal(t, "hits where they were imported", other.search("mode=clusters&q=防波坦").Total, 3)
}

func TestDecisionsOnTheAPI(t *testing.T) {
	script := newTestSite(t, Options{}).script()
	script.post("/decisions", `{"decisions":[{"term":"防波堤","variant":"防波坦","verdict":"rejected","note":"a place"}]}`).is(http.StatusOK)
	script.get(apiRoot+"/variants?status=rejected").has(`"total":1`, `"author":"token:script"`)
	script.post("/decisions/swap", `{"term":"防波堤","variant":"防波坦"}`).is(http.StatusOK)
	script.get(apiRoot + "/decisions").has(`"total":2`)
	script.get(apiRoot + "/log?author=token:script&limit=1").has(`"total":2`)
	for _, body := range []string{"", "[", `{"decision":[]}`, `{} {}`, `{"decisions":[{"term":"a","variant":"b","verdict":"accepted","author":"mei"}]}`} {
		script.post("/decisions", body).fails(http.StatusBadRequest, "invalid")
	}
	script.post("/log/999/undo", "").fails(http.StatusNotFound, "not_found")

	deleted := script.do(http.MethodDelete, apiRoot+documentPath(awkwardID), "", nil).is(http.StatusOK)
	equal(t, "hits after deleting", script.search("q=breakwater").Total, 0)
	script.post("/log/"+deleted.find(`"id":(\d+)`)+"/undo", "").is(http.StatusOK)
	equal(t, "hits after undoing", script.search("q=breakwater").Total, 1)
}

func TestTwoEditorsGetAConflictAndLoseNothing(t *testing.T) {
	site := newTestSite(t, Options{})
	mei, lin := site.librarian("mei"), site.librarian("lin")
	const editor, revision = "/staff/editor/harbour", `name="revision" value="(\d+)"`
	loaded := lin.get(editor).find(revision)
	form := func(revision, was, first, second string) url.Values {
		return url.Values{
			"revision": {revision}, "back": {editor},
			"was-0-24": {was}, "line-0-24": {first}, "was-25-46": {"漁船可進港停泊"}, "line-25-46": {second},
		}
	}
	mei.follow(mei.submit(editor, form(loaded, "新建防波坦已完工", "新建防波堤已完工", "漁船可進港停泊"))).has("1 correction was saved")

	conflict := lin.submit(editor, form(loaded, "新建防波坦已完工", "新建防波壩已完工", "漁船可入港停泊")).is(http.StatusConflict).
		has("Someone else changed this document", "新建防波壩已完工</textarea>", "They saved</span> 新建防波堤已完工", "漁船可入港停泊</textarea>")
	equal(t, "after the conflict", mei.document("harbour").Corrected, "新建防波堤已完工\n漁船可進港停泊\n防波堤長三百公尺")
	lin.submit(editor, form(conflict.find(revision), "新建防波堤已完工", "新建防波堤已完工", "漁船可入港停泊")).is(http.StatusSeeOther)
	equal(t, "after saving again", mei.document("harbour").Corrected, "新建防波堤已完工\n漁船可入港停泊\n防波堤長三百公尺")
	mei.get("/staff/log?document=harbour").has(">mei<", ">lin<")
	lin.submit(editor, form("", "a", "b", "c")).is(http.StatusBadRequest)

	script := site.script()
	edit := `{"reason":"checked","edits":[{"document":"misread",%s"span":{"start":24,"end":27},"text":"堤"}]}`
	current := fmt.Sprintf(`"revision":%d,`, script.document("misread").Revision)
	script.post("/corrections", fmt.Sprintf(edit, "")).fails(http.StatusBadRequest, "invalid")
	script.post("/corrections", fmt.Sprintf(edit, current)).is(http.StatusOK)
	script.post("/corrections", fmt.Sprintf(edit, current)).fails(http.StatusConflict, "conflict")
	equal(t, "corrected text", script.get(apiRoot+"/documents/misread/text").body, "縣府撥款修復防波堤")
	equal(t, "original text", script.get(apiRoot+"/documents/misread/text?text=original").body, "縣府撥款修復防波坦")
}

func (v *visitor) await(started reply) (j job) {
	v.t.Helper()
	for started.is(http.StatusAccepted).into(&j); !j.Ended(); time.Sleep(10 * time.Millisecond) {
		v.get(apiRoot + "/jobs/" + j.ID).is(http.StatusOK).into(&j)
	}
	return j
}

func TestUpload(t *testing.T) {
	site := newTestSite(t, Options{MaxUpload: 100_000})
	temporary := t.TempDir()
	t.Setenv("TMPDIR", temporary)
	script, mei := site.script(), site.librarian("mei")
	const imports = apiRoot + "/imports"
	j := script.await(script.upload(imports,
		formPart{"files", "box/new.jsonl", `{"id":"new","text":"新設燈塔"}` + "\n{broken\n"},
		formPart{"files", "../../outside.txt", "燈塔落成"}))
	equal(t, "report", fmt.Sprint(j.State, " ", j.Report.Added, j.Report.Skipped), "done 2 1")
	equal(t, "hits", script.search("q=燈塔").Total, 2)
	mei.get("/staff/upload?job="+j.ID).has("new.jsonl:2", "Skipped").lacks(temporary)
	mei.get("/staff/log").has("token:script")

	again := script.await(script.upload(imports, formPart{"files", "outside.txt", "燈塔點燈"}))
	apart := script.await(script.upload(imports, formPart{"batch", "", "second"}, formPart{"files", "outside.txt", "燈塔熄燈"}))
	equal(t, "replaced by name, and added in a batch", fmt.Sprint(again.Report.Replaced, apart.Report.Added), "1 1")

	mei.follow(mei.upload("/staff/upload", formPart{"files", "by-form.txt", "碼頭"})).has("Import of 1 file")
	equal(t, "mining", script.await(script.post("/mine", "")).Report.Mined.Documents, 8)

	script.upload(imports).fails(http.StatusBadRequest, "no_file")
	script.upload(imports, formPart{"files", "a.txt", "a"}, formPart{"files", "a.txt", "b"}).fails(http.StatusBadRequest, "invalid")
	script.upload(imports, formPart{"files", "a.txt", "a"}, formPart{"encoding", "", "klingon"}).fails(http.StatusBadRequest, "invalid")
	script.upload(imports, formPart{"files", "a.txt", strings.Repeat("a", 100_000)}).fails(http.StatusRequestEntityTooLarge, "too_large")
	script.post("/imports", "{}").fails(http.StatusBadRequest, "invalid")
	script.get(apiRoot+"/jobs/none").fails(http.StatusNotFound, "not_found")
	left, err := os.ReadDir(temporary)
	check(t, err)
	equal(t, "temporary folders left", len(left), 0)
}

func TestEvaluation(t *testing.T) {
	site := newTestSite(t, Options{})
	topics, qrels := formPart{"topics", "topics.tsv", "1\t防波堤\n"}, formPart{"qrels", "qrels", "1 0 harbour 1\n1 0 storm 1\n1 0 misread 1\n"}
	mei := site.librarian("mei")
	mei.upload("/staff/evaluation", topics, qrels).is(http.StatusOK).has(`<td class="number">0.667</td>`, `src="data:image/svg`)
	mei.upload("/staff/evaluation", topics, formPart{"qrels", "bad.qrels", "1 0\n"}).is(http.StatusBadRequest).has("bad.qrels:1")

	script := site.script()
	truth := formPart{"truth", "truth.jsonl", `{"id":"misread","text":"縣府撥款修復防波堤"}`}
	script.upload(apiRoot+"/evaluations", topics, truth, formPart{"mode", "", "clusters"}).is(http.StatusOK).has(`"micro":{"recall":1,`, "svg")
	mei.upload("/staff/evaluation", topics, truth).has("11.1% of the characters were misread")
	script.upload(apiRoot+"/evaluations", topics).fails(http.StatusBadRequest, "invalid")
}
