package browsertest

import (
	"net/url"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"github.com/ocrsearch/ocrsearch/fixtures"
)

const findFaults = `axe.run({resultTypes: ["violations"]}).then(({violations}) => violations
	.filter(({impact}) => impact === "serious" || impact === "critical")
	.map(({id, nodes}) => id + ": " + nodes[0].html + " " + nodes[0].failureSummary))`

// audit holds the page to axe-core on a desk in the light, and on a phone in the dark.
func (b *tab) audit(axe string) {
	b.t.Helper()
	page := result(b, chromedp.Location())
	result(b, chromedp.Evaluate[bool](axe+";true"))
	for _, screen := range []struct {
		width  int64
		scheme string
	}{{360, "dark"}, {1280, "light"}} {
		b.do(chromedp.EmulateViewport(screen.width, 900))
		features := []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: screen.scheme}}
		if _, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: features}); err != nil {
			b.t.Fatal(err)
		}
		for _, fault := range result(b, chromedp.Evaluate[[]string](findFaults, chromedp.EvalAwaitPromise)) {
			b.t.Errorf("%s at %d pixels: %s", page, screen.width, fault)
		}
		if over := result(b, chromedp.Evaluate[int]("document.documentElement.scrollWidth - innerWidth")); over > 0 {
			b.t.Errorf("%s at %d pixels is %d too wide", page, screen.width, over)
		}
	}
}

func TestAxeFindsNothingSeriousOnAnyPage(t *testing.T) {
	axe := string(fromNPM(t, "axe-core/axe.min.js"))
	b := newTab(t)
	hit, _ := b.guess()
	query := "?q=" + url.QueryEscape(term)
	document := "/documents/" + hit.ID + query
	for _, path := range []string{"/?lang=zh-Hans", "/search" + query + "&sort=doubt&lang=zh-Hant", "/search?q=zebra&lang=en", "/search", "/nowhere", "/login", document} {
		b.open(path)
		b.audit(axe)
	}
	result(b, chromedp.Evaluate[bool](`Boolean(document.querySelector("main").appendChild(new Image(9, 9)))`))
	equal(t, "faults once an image has no text", len(result(b, chromedp.Evaluate[[]string](findFaults, chromedp.EvalAwaitPromise))), 1)
	b.follow(".why a")
	b.audit(axe)
	b.follow("main button")
	b.follow(".mend")
	b.audit(axe)
	b.leave(typeInto("textarea", "港"), click("main button"))

	b.logIn()
	for _, path := range result(b, chromedp.Evaluate[[]string](`[...document.querySelectorAll(".desk nav a")].map((link) => link.href)`)) {
		b.do(chromedp.Navigate(path))
		b.audit(axe)
	}
	for _, path := range []string{"/staff/confusions/places", "/staff/editor/" + hit.ID} {
		b.open(path)
		b.audit(axe)
	}
	b.open("/staff/editor")
	b.leave(chromedp.SetValue(css("textarea"), b.record(hit.ID).Text), click("#paste button"))
	b.audit(axe)

	b.open("/staff/evaluation")
	sample := strings.Join(strings.SplitAfter(fixtures.DemoTruth(), "\n")[:3], "")
	b.leave(chromedp.SetUploadFiles(css("[name=truth]"), []string{writeFile(t, "truth.jsonl", sample)}), click("#sample button"))
	b.until(`document.querySelector(".curve").naturalWidth > 0`)
	b.audit(axe)

	b.upload(writeFile(t, "broken.jsonl", `{"id":`))
	b.audit(axe)
}
