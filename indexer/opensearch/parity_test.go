package opensearch_test

import (
	"encoding/json"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/fixtures"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// demoArchive is the demo's pages with a decision of each kind, a correction and a deletion.
func demoArchive(t *testing.T, dir string) {
	ctx := t.Context()
	archive, err := ocrsearch.Open(ctx, dir, ocrsearch.Options{Create: true})
	must(t, err)
	_, err = archive.ImportFS(ctx, "demo", fixtures.Demo(), ocrsearch.ImportOptions{})
	must(t, err)
	_, err = archive.Decide(ctx, "staff",
		ocrsearch.Decision{Term: "防波堤", Variant: "防波坦", Verdict: ocrsearch.Rejected},
		ocrsearch.Decision{Term: "火車站", Variant: "鐵路局", Verdict: ocrsearch.Accepted})
	must(t, err)
	_, err = archive.Correct(ctx, ocrsearch.Batch{Author: "staff", Edits: []ocrsearch.Edit{{Document: "courier-1950-10-07", Span: ocr.Span{}, Text: "Zeppelin "}}})
	must(t, err)
	_, err = archive.Delete(ctx, "staff", "courier-1951-06-05")
	must(t, err)
	must(t, archive.Close())
}

// Every hit, score, snippet, variant and count is the same, to the byte, once an archive has moved.
func TestArchiveAnswersAlikeOnBothEngines(t *testing.T) {
	address, dir := server(t), t.TempDir()
	demoArchive(t, dir)
	var requests []ocrsearch.SearchRequest
	for _, mode := range []ocrsearch.Mode{ocrsearch.ModeExact, ocrsearch.ModeClusters, ocrsearch.ModeBalanced, ocrsearch.ModeBroad} {
		for _, query := range []string{"漁業合作社", "防波堤", "图书馆", "糧食", "government", "OCR技術", "zeppelin", "颱風 OR 鐵路 -警報", "title:railway"} {
			requests = append(requests, ocrsearch.SearchRequest{Query: query, Mode: mode, Facets: true, Histogram: true})
		}
	}
	requests = append(requests,
		ocrsearch.SearchRequest{Query: "火車站"},
		ocrsearch.SearchRequest{Query: "鐵路局", From: "1951", To: "1955-06", Sort: ocrsearch.SortNewest, Offset: 1, Limit: 3},
		ocrsearch.SearchRequest{Filters: map[string][]string{"language": {"en"}}, Facets: true},
		ocrsearch.SearchRequest{Query: "防波堤什麼時候完工", Ranked: true})

	answers := func(options ocrsearch.Options) (all []string) {
		archive, err := ocrsearch.Open(t.Context(), dir, options)
		must(t, err)
		defer func() { must(t, archive.Close()) }()
		for _, request := range requests {
			result, err := archive.Search(t.Context(), request)
			must(t, err)
			if result.Total == 0 {
				t.Errorf("%+v finds nothing, so it compares nothing", request)
			}
			answer, err := json.Marshal(result)
			must(t, err)
			all = append(all, string(answer))
		}
		return all
	}
	onBleve := answers(ocrsearch.Options{})
	listIndexes := func() []string {
		return strings.Fields(call(t, http.MethodGet, address+"/_cat/indices/ocrsearch-*?h=index", ""))
	}
	before := listIndexes()
	onOpenSearch := answers(ocrsearch.Options{Engine: "opensearch", EngineURL: address})
	made := slices.DeleteFunc(listIndexes(), func(name string) bool { return slices.Contains(before, name) })
	if len(made) != 1 {
		t.Fatalf("the archive made the indexes %v", made)
	}
	call(t, http.MethodDelete, address+"/"+made[0], "")
	for i, request := range requests {
		if onBleve[i] != onOpenSearch[i] {
			t.Errorf("%+v:\n     bleve: %s\nOpenSearch: %s", request, onBleve[i], onOpenSearch[i])
		}
	}
}
