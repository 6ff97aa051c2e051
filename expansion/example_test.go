package expansion_test

import (
	"context"
	"fmt"
	"log"
	"strconv"

	"github.com/blevesearch/bleve/v2"

	"github.com/ocrsearch/ocrsearch/expansion"
)

func Example() {
	mapping := bleve.NewIndexMapping()
	mapping.DefaultAnalyzer = expansion.Analyzer // Any analyzer works; this one is fast.
	index, err := bleve.NewMemOnly(mapping)
	check(err)
	for id, text := range []string{"Tbe governrnent has opcned the railway.", "The government met.", "The governor spoke."} {
		check(index.Index(strconv.Itoa(id), map[string]string{"text": text}))
	}

	model, err := expansion.MineIndex(context.Background(), index, "text", expansion.Options{})
	check(err)
	request := bleve.NewSearchRequest(bleve.NewConjunctionQuery(model.Query("text", "government"), bleve.NewMatchQuery("railway")))
	request.Highlight = bleve.NewHighlight()
	result, err := index.Search(request)
	check(err)
	for _, hit := range result.Hits {
		fmt.Println(hit.ID, hit.Fragments["text"][0])
	}
	// Output: 0 Tbe <mark>governrnent</mark> has opcned the <mark>railway</mark>.
}

// An index that does not store the text is given it by id.
func ExampleQuery_textNotStored() {
	pages := map[string]string{"a": "港務局說，鐵路\n運輸已經恢復。", "b": "公路運輸仍然中斷。"}
	mapping := bleve.NewIndexMapping()
	mapping.DefaultAnalyzer, mapping.StoreDynamic = expansion.Analyzer, false
	index, err := bleve.NewMemOnly(mapping)
	check(err)
	for id, text := range pages {
		check(index.Index(id, map[string]string{"text": text}))
	}

	model, err := expansion.Mine(context.Background(), expansion.Texts(pages["a"], pages["b"]), expansion.Options{})
	check(err)
	query := model.Query("text", "铁路运输")
	query.Text = func(id string) (string, error) { return pages[id], nil }
	result, err := index.Search(bleve.NewSearchRequest(query))
	check(err)
	fmt.Println(result.Total, result.Hits[0].ID)
	// Output: 1 a
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
