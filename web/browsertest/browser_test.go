// Package browsertest drives the site in real Chromium, on the demo archive. Mirador and axe-core
// come from `npm ci` in this folder.
package browsertest

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/fixtures"
	"github.com/ocrsearch/ocrsearch/web"
)

const (
	password = "a long enough password"
	// term is misread in several clippings of the demo.
	term = "防波堤"
	// prefix is there so that the scripts, too, are tried under one.
	prefix   = "/newspapers"
	patience = 90 * time.Second
)

type (
	step = chromedp.Action[chromedp.Void]
	css  = chromedp.CSS
)

// world is one archive, one server and one browser, which the tests share.
type world struct {
	archive *ocrsearch.Archive
	site    string
	browser context.Context
}

var (
	cleanUps  []func()
	makeWorld = sync.OnceValues(newWorld)
)

func TestMain(m *testing.M) {
	m.Run()
	for i := range cleanUps {
		cleanUps[len(cleanUps)-1-i]()
	}
}

func chromium() (string, error) {
	for _, name := range []string{os.Getenv("CHROMIUM"), "chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path, nil
		}
	}
	return "", errors.New("there is no Chromium on the PATH: install it, or set CHROMIUM")
}

func newWorld() (*world, error) {
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "browsertest")
	if err != nil {
		return nil, err
	}
	cleanUps = append(cleanUps, func() { _ = os.RemoveAll(dir) })
	archive, err := ocrsearch.Open(ctx, dir, ocrsearch.Options{Create: true})
	if err != nil {
		return nil, err
	}
	cleanUps = append(cleanUps, func() { _ = archive.Close() })
	if _, err := archive.ImportFS(ctx, "demo", fixtures.Demo(), ocrsearch.ImportOptions{}); err != nil {
		return nil, err
	}
	if err := archive.AddAccount(ctx, "setup", "mei", password); err != nil {
		return nil, err
	}
	site, err := web.New(archive, web.Options{Prefix: prefix, Examples: []string{term}})
	if err != nil {
		return nil, err
	}
	server := httptest.NewServer(site)
	cleanUps = append(cleanUps, func() { site.Close(ctx) }, server.Close)

	path, err := chromium()
	if err != nil {
		return nil, err
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"), chromedp.Flag("lang", "en"))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	allocator, closeAllocator := chromedp.NewExecAllocator(ctx, options...)
	browser, closeBrowser := chromedp.NewContext(allocator)
	cleanUps = append(cleanUps, closeAllocator, closeBrowser)
	return &world{archive, server.URL + prefix, browser}, chromedp.Do(browser)
}

// need skips a test whose tool is missing, except in CI.
func need(t *testing.T, err error) {
	t.Helper()
	if err != nil && os.Getenv("CI") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
}

func fromNPM(t *testing.T, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(filepath.Join("node_modules", path))
	if err != nil {
		need(t, fmt.Errorf("%w: run npm ci in web/browsertest", err))
	}
	return content
}

// tab has cookies of its own. A script's error or a breach of the content security policy fails its test.
type tab struct {
	*world
	t   *testing.T
	ctx context.Context
}

func newTab(t *testing.T) *tab {
	t.Helper()
	_, err := chromium()
	need(t, err)
	w, err := makeWorld()
	if err != nil {
		t.Fatal(err)
	}
	ctx, closeTab := chromedp.NewContext(w.browser, chromedp.WithNewBrowserContext())
	if err := chromedp.Do(ctx, chromedp.EmulateViewport(1280, 900)); err != nil {
		t.Fatal(err)
	}
	var watching sync.WaitGroup
	messages := chromedp.Console(ctx)
	watching.Go(func() {
		for message, err := range messages {
			if err != nil {
				return
			} else if message.Type == chromedp.ConsoleException || message.Source == "security" {
				t.Errorf("%s: %s", message.URL, message.Text)
			}
		}
	})
	t.Cleanup(func() {
		closeTab()
		watching.Wait()
	})
	return &tab{w, t, ctx}
}

func result[T any](b *tab, action chromedp.Action[T]) T {
	b.t.Helper()
	ctx, cancel := context.WithTimeout(b.ctx, patience)
	defer cancel()
	value, err := chromedp.Run(ctx, action)
	if err != nil {
		b.t.Fatal(err)
	}
	return value
}

func (b *tab) do(steps ...step) {
	b.t.Helper()
	result(b, chromedp.Steps(steps...))
}

func (b *tab) open(path string) {
	b.t.Helper()
	b.do(chromedp.Navigate(b.site + path))
}

// leave does steps that lead to another page, and waits until it has loaded.
func (b *tab) leave(steps ...step) {
	b.t.Helper()
	ctx, cancel := context.WithTimeout(b.ctx, patience)
	defer cancel()
	response, err := chromedp.RunResponse(ctx, steps...)
	if err != nil {
		b.t.Fatal(err)
	} else if response.Status >= http.StatusInternalServerError {
		b.t.Fatalf("%s: status %d", response.URL, response.Status)
	}
}

func (b *tab) follow(selector string) {
	b.t.Helper()
	b.leave(click(selector))
}

func click(selector string) step { return chromedp.Click(css(selector)) }

func typeInto(selector, text string) step { return chromedp.SendKeys(css(selector), text) }

func (b *tab) text(selector string) string {
	b.t.Helper()
	return strings.TrimSpace(result(b, chromedp.TextContent(css(selector))))
}

func (b *tab) count(selector string) int {
	b.t.Helper()
	return result(b, chromedp.Evaluate[int](fmt.Sprintf("document.querySelectorAll(%q).length", selector)))
}

// until waits for an expression to be true.
func (b *tab) until(expression string) {
	b.t.Helper()
	for deadline := time.Now().Add(patience); !result(b, chromedp.Evaluate[bool]("Boolean("+expression+")")); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			b.t.Fatalf("never true: %s", expression)
		}
	}
}

func (b *tab) logIn() {
	b.t.Helper()
	b.open("/staff")
	b.leave(typeInto("[name=name]", "mei"), typeInto("[name=password]", password+"\r"))
}

func (b *tab) total() int {
	b.t.Helper()
	return result(b, chromedp.Evaluate[int](`Number(document.getElementById("total").dataset.total)`))
}

// guess is a hit that exact search misses, and that rests on one match in one line.
func (b *tab) guess() (ocrsearch.Hit, ocrsearch.Match) {
	b.t.Helper()
	found, err := b.archive.Search(b.t.Context(), ocrsearch.SearchRequest{Query: term, Limit: 100})
	if err != nil {
		b.t.Fatal(err)
	}
	for _, hit := range found.Hits {
		if hit.Guessed && hit.MatchCount == 1 && len(hit.Matches[0].Boxes) == 1 {
			return hit, hit.Matches[0]
		}
	}
	b.t.Fatalf("no misreading of %s is found in the demo", term)
	return ocrsearch.Hit{}, ocrsearch.Match{}
}

func equal[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
}
