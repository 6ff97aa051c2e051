package ocrsearch_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/ocr"
)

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

	_, err = archive.Add(ctx, ocrsearch.ImportOptions{},
		ocr.Document{ID: "right", Text: "漁船停在防波堤內"},
		ocr.Document{ID: "misread", Text: "新的防波坦明年完工"})
	if err != nil {
		log.Fatal(err)
	}
	// Two pages are too few to learn from, so staff name the misreading.
	_, err = archive.Decide(ctx, "cataloguer", ocrsearch.Decision{Term: "防波堤", Variant: "防波坦", Verdict: ocrsearch.Accepted})
	if err != nil {
		log.Fatal(err)
	}

	result, err := archive.Search(ctx, ocrsearch.SearchRequest{Query: "防波堤"})
	if err != nil {
		log.Fatal(err)
	}
	for _, hit := range result.Hits {
		fmt.Println(hit.ID, hit.Snippet.Marked("[", "]"))
	}
	// Output:
	// right 漁船停在[防波堤]內
	// misread 新的[防波坦]明年完工
}
