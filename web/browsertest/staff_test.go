package browsertest

import (
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/ocrsearch/ocrsearch"
)

func withAlt(key string) step {
	return chromedp.KeyEvent(key, chromedp.KeyModifiers(chromedp.ModifierAlt))
}

func (b *tab) record(id string) *ocrsearch.Record {
	b.t.Helper()
	record, err := b.archive.Document(b.t.Context(), id)
	if err != nil {
		b.t.Fatal(err)
	}
	return record
}

func TestStaffRejectAVariantAndTheResultsChange(t *testing.T) {
	b := newTab(t)
	_, match := b.guess()
	results, row := "/search?q="+url.QueryEscape(term), fmt.Sprintf("[data-row][data-variant=%q]", match.Variant)
	b.logIn()
	b.open(results)
	all := b.total()

	b.open("/staff/variants?term=" + url.QueryEscape(term))
	for range b.count("[data-row]") {
		if b.do(chromedp.KeyEvent("j")); b.count(row+".current") > 0 {
			break
		}
	}
	b.leave(chromedp.KeyEvent("r"))
	equal(t, "rows of the rejected variant", b.count(row), 0)
	b.open(results)
	equal(t, "fewer hits", b.total() < all, true)
	equal(t, "chips of the rejected variant", b.count(fmt.Sprintf(".chip[data-variant=%q]", match.Variant)), 0)

	b.open("/staff/log")
	b.follow("tbody tr button")
	b.open(results)
	equal(t, "hits after undoing", b.total(), all)

	b.open("/staff/variants")
	b.leave(chromedp.KeyEvent("jxjxa"))
	equal(t, "in bulk", strings.HasPrefix(b.text(".notice p"), "2 decisions"), true)
	b.leave(chromedp.KeyEvent("u"))
	equal(t, "undone by key", b.text(".notice p"), "That was undone.")
}

func TestStaffCorrectALineAndUndoIt(t *testing.T) {
	b := newTab(t)
	hit, match := b.guess()
	exact := "/search?mode=exact&q=" + url.QueryEscape(term)
	b.logIn()
	b.open(exact)
	before := b.total()

	editor := "/staff/editor/" + hit.ID
	b.open(editor)
	result(b, chromedp.Evaluate[bool](fmt.Sprintf(`{
		const field = [...document.querySelectorAll("textarea")].find((line) => line.value.includes(%q));
		field.focus();
		field.setSelectionRange(field.value.indexOf(%[1]q), field.value.indexOf(%[1]q) + %[1]q.length);
		true}`, match.Text)))
	b.do(chromedp.KeyEvent(term))
	equal(t, "the line's box on the scan", b.count(".scan rect.line.current"), 1)

	b.open(editor)
	equal(t, "lines of the draft that came back", b.count("li.changed"), 1)
	b.follow("#save")
	equal(t, "notice", b.text(".notice[role=status] p"), "1 correction was saved.")
	equal(t, "unsaved lines", b.count("li.changed"), 0)
	equal(t, "the text is corrected", strings.Contains(b.record(hit.ID).Corrected, term), true)
	saved := result(b, chromedp.Location())
	b.open(exact)
	equal(t, "exact hits after correcting", b.total(), before+1)

	b.do(chromedp.Navigate(saved))
	b.follow("#undo")
	equal(t, "lines of the draft after undoing", b.count("li.changed"), 0)
	equal(t, "corrections after undoing", len(b.record(hit.ID).Corrections), 0)
	b.open(exact)
	equal(t, "exact hits after undoing", b.total(), before)
}

func TestSuggestionIsAKeystrokeAway(t *testing.T) {
	b := newTab(t)
	places, _, err := b.archive.FindCorrections(t.Context(), ocrsearch.CorrectionQuery{Limit: 1})
	if err != nil || len(places) == 0 {
		t.Fatalf("the corrector proposes %d places: %v", len(places), err)
	}
	id := places[0].Document
	b.logIn()
	for b.open("/staff/editor/" + id); b.count(".doubt") == 0 && b.count("#learning") > 0; {
		b.open("/staff/editor/" + id)
	}
	doubts := b.count(".doubt")
	equal(t, "marks", b.count(".behind mark"), doubts)
	b.do(withAlt(kb.ArrowDown))
	want := result(b, chromedp.Evaluate[string](`{
		const {value, selectionStart, selectionEnd} = document.activeElement;
		value.slice(0, selectionStart) + document.querySelector("li:focus-within .doubt.current button").value + value.slice(selectionEnd)}`))
	b.do(withAlt("1"))
	equal(t, "the line", result(b, chromedp.Evaluate[string]("document.activeElement.value")), want)
	equal(t, "doubts left", b.count(".doubt"), doubts-1)
	b.leave(chromedp.KeyEvent("s", chromedp.KeyModifiers(chromedp.ModifierCtrl)))
	equal(t, "it is saved", strings.Contains(b.record(id).Corrected, want), true)
	b.follow("#undo")
}

func TestConfusionIsCorrectedAsASeries(t *testing.T) {
	b := newTab(t)
	corrections := func() int {
		stats, err := b.archive.Stats(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		return stats.Corrections
	}
	b.logIn()
	b.open("/staff/confusions")
	b.follow(".confusions a")
	places := b.count("[data-row]")
	b.do(click(`[data-tick="0"]`))
	b.follow("[data-bulk]")
	equal(t, "every place is corrected", places > 1 && corrections() >= places && strings.HasPrefix(b.text(".notice p"), fmt.Sprint(places, " ")), true)
	b.follow("#undo")
	equal(t, "corrections after undoing", corrections(), 0)
}

func writeFile(t *testing.T, name, content string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func (b *tab) upload(path string) {
	b.t.Helper()
	b.open("/staff/upload")
	b.do(chromedp.SetUploadFiles(css("input[multiple]"), []string{path}))
	b.follow("#upload button")
	b.until(`document.getElementById("added")`)
}

func TestUploadReportsWhatWasSkipped(t *testing.T) {
	b := newTab(t)
	b.logIn()
	b.upload(writeFile(t, "new.jsonl", `{"id":"lighthouse","text":"新設燈塔"}`+"\n{broken\n"))
	equal(t, "added", b.text("#added"), "1")
	equal(t, "the skipped line is named", strings.Contains(b.text("#job .problems"), "new.jsonl:2"), true)
}
