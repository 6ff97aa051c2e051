// A program with a bleve index of its own, which takes nothing from ocrsearch but the plugin.
package main

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/blevesearch/bleve/v2"

	"github.com/ocrsearch/ocrsearch/expansion"
)

func main() {
	mapping := bleve.NewIndexMapping()
	mapping.DefaultAnalyzer = expansion.Analyzer
	index, err := bleve.NewMemOnly(mapping)
	check(err)
	for id, text := range map[string]string{
		"right":   "The government opened the harbour. The government paid for it.",
		"misread": "The govemment closed the school for the summer.",
		"other":   "The governor visited the harbour.",
	} {
		check(index.Index(id, map[string]string{"text": text}))
	}
	model, err := expansion.MineIndex(context.Background(), index, "text", expansion.Options{})
	check(err)
	request := bleve.NewSearchRequest(model.Query("text", "government"))
	request.SortBy([]string{"_id"})
	result, err := index.Search(request)
	check(err)
	var ids []string
	for _, hit := range result.Hits {
		ids = append(ids, hit.ID)
	}
	fmt.Println(strings.Join(ids, " "))
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
