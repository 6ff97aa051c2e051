package web_test

import (
	"context"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"os"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/ocr"
	"github.com/ocrsearch/ocrsearch/web"
)

// The site is an http.Handler, and can stand under a path of a larger one.
func Example() {
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "archive")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	archive, err := ocrsearch.Open(ctx, dir, ocrsearch.Options{Create: true})
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = archive.Close() }()
	if _, err := archive.Add(ctx, ocrsearch.ImportOptions{}, ocr.Document{ID: "p1", Text: "鐵路今日通車"}); err != nil {
		log.Fatal(err)
	}

	site, err := web.New(archive, web.Options{Title: "Harbour newspapers", Prefix: "/newspapers"})
	if err != nil {
		log.Fatal(err)
	}
	defer site.Close(ctx)
	mux := http.NewServeMux()
	mux.Handle("/newspapers/", site)

	answer := httptest.NewRecorder()
	mux.ServeHTTP(answer, httptest.NewRequest(http.MethodGet, "/newspapers/api/v1/documents/p1/text", nil))
	fmt.Println(answer.Code, answer.Body)
	// Output: 200 鐵路今日通車
}
