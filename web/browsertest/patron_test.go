package browsertest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func TestPatronSearchesSwitchesAVariantOffAndOpensAHit(t *testing.T) {
	b := newTab(t)
	hit, match := b.guess()
	row, chip := fmt.Sprintf(".hit[data-id=%q]", hit.ID), fmt.Sprintf(".chip[data-variant=%q]", match.Variant)
	b.open("/")
	b.leave(typeInto("#q", term+"\r"))
	all := b.total()
	b.follow(`.toolbar a[href*="sort=doubt"]`)
	equal(t, "the guess is marked", b.text(row+" mark.guessed"), match.Text)
	b.do(chromedp.ScrollIntoView(css(row + " .strip")))
	b.until(fmt.Sprintf("document.querySelector(%q).naturalWidth > 0", row+" .strip"))

	b.follow(chip)
	equal(t, "fewer hits with the variant off", b.total() < all && b.count(row) == 0, true)
	b.follow(chip + ".off")
	equal(t, "hits with it on again", b.total(), all)

	b.follow(row + " h2 a")
	equal(t, "the mark in the text", b.text("mark.guessed.current"), match.Text)
	equal(t, "boxes on the scan", b.count(".scan rect.guessed.current"), 1)
	const width = `document.querySelector(".scan img").clientWidth`
	before := result(b, chromedp.Evaluate[int](width))
	b.do(click(`[aria-label="Zoom in"]`))
	equal(t, "the scan grows", result(b, chromedp.Evaluate[int](width)) > before, true)
}

func TestCompletionByKeyboard(t *testing.T) {
	b := newTab(t)
	b.open("/")
	b.do(typeInto("#q", "鐵路"))
	b.until(`document.querySelector("#completions li")?.textContent.startsWith("鐵路")`)
	first := b.text("#completions li")
	b.leave(chromedp.KeyEvent(kb.ArrowDown + kb.Enter))
	equal(t, "the query", result(b, chromedp.Value(css("#q"))), first)
	equal(t, "it finds something", b.total() > 0, true)
}

func TestSearchWithoutJavaScript(t *testing.T) {
	b := newTab(t)
	b.open("/")
	if _, err := chromedp.Call(b.ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true}); err != nil {
		t.Fatal(err)
	}
	b.open("/")
	b.leave(typeInto("#q", term+"\r"))
	equal(t, "boxes that a script has made a combobox", b.count("#q[role]"), 0)
	all := b.total()
	b.follow(".histogram a .bar")
	equal(t, "a bar keeps some of the hits", b.total() > 0 && b.total() < all, true)
	b.follow(".hit h2 a")
	equal(t, "the hit's number", strings.HasPrefix(b.text("#hit-number"), "Hit "), true)
}
