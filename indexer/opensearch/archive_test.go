package opensearch_test

import (
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/indexer"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// gate stands before the real server, and while it is shut nothing gets through.
func gate(t *testing.T) (address string, shut *atomic.Bool) {
	target, err := url.Parse(server(t))
	must(t, err)
	proxy, shut := httputil.NewSingleHostReverseProxy(target), new(atomic.Bool)
	var indexes sync.Map
	front := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if shut.Load() {
			panic(http.ErrAbortHandler)
		}
		const nameLength = len("ocrsearch-") + 16
		if name := strings.TrimPrefix(r.URL.Path, "/"); strings.HasPrefix(name, "ocrsearch-") && len(name) >= nameLength {
			indexes.Store(name[:nameLength], true)
		}
		proxy.ServeHTTP(w, r)
	}))
	t.Cleanup(func() {
		front.Close()
		for name := range indexes.Range {
			call(t, http.MethodDelete, fmt.Sprint(target, "/", name, "*"), "")
		}
	})
	return front.URL, shut
}

func TestAnArchiveLosesNothingWhenItsClusterIsDown(t *testing.T) {
	address, shut := gate(t)
	dir, ctx := t.TempDir(), t.Context()
	session := func(options ocrsearch.Options, work func(*ocrsearch.Archive)) {
		a, err := ocrsearch.Open(ctx, dir, options)
		must(t, err)
		work(a)
		must(t, a.Close())
	}
	wantAll := func(engine string) func(*ocrsearch.Archive) {
		return func(a *ocrsearch.Archive) {
			result, err := a.Search(ctx, ocrsearch.SearchRequest{Query: "防波堤"})
			must(t, err)
			stats, err := a.Stats(ctx)
			must(t, err)
			report, err := a.Check(ctx)
			if must(t, err); result.Total != 3 || stats.Engine != engine || !report.Sound() {
				t.Errorf("%d hits on %s, want 3 on %s; the check finds %+v", result.Total, stats.Engine, engine, report)
			}
		}
	}
	pages := []ocr.Document{{ID: "a", Text: "漁船停在防波堤內"}, {ID: "b", Text: "防波堤受損"}, {ID: "c", Text: "新的防波坦"}}

	session(ocrsearch.Options{Create: true, Engine: "opensearch", EngineURL: address}, func(a *ocrsearch.Archive) {
		report, err := a.Add(ctx, ocrsearch.ImportOptions{Progress: func(ocrsearch.Progress) { shut.Store(true) }}, pages...)
		if !errors.Is(err, indexer.ErrUnavailable) || report.Added != len(pages) {
			t.Errorf("the import gives %+v, %v", report, err)
		}
		_, err = a.Decide(ctx, "staff", ocrsearch.Decision{Term: "防波堤", Variant: "防波坦", Verdict: ocrsearch.Accepted})
		must(t, err)
	})
	shut.Store(false)
	session(ocrsearch.Options{Lazy: true}, func(a *ocrsearch.Archive) {
		if report, err := a.Add(ctx, ocrsearch.ImportOptions{}, pages...); err != nil || report.Unchanged != len(pages) {
			t.Errorf("resuming gives %+v, %v", report, err)
		}
		must(t, a.Reindex(ctx))
	})
	session(ocrsearch.Options{}, wantAll("opensearch"))
	session(ocrsearch.Options{Engine: "bleve"}, wantAll("bleve"))
	session(ocrsearch.Options{}, wantAll("bleve"))
}
