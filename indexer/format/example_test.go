package format_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/ocrsearch/ocrsearch/indexer/format"
)

func ExampleReadStream() {
	file := strings.NewReader(`{"id": 17, "date": "民國47年8月23日", "text": "解放台渴"}
{"id": 18, "text": "鐵路
{"id": 19, "text": "台北巿", "candidates": ["台合", "北比", "巿市"]}`)
	for event, err := range format.ReadStream(context.Background(), "clippings.jsonl", file, format.Options{}) {
		if err != nil {
			log.Fatal(err)
		}
		switch event.Kind {
		case format.Document:
			fmt.Printf("%s %q %s\n", event.Document.ID, event.Document.Date, event.Document.Text)
		case format.Problem, format.Warning:
			fmt.Println(event.Err)
		}
	}
	// Output:
	// 17 "1958-08-23" 解放台渴
	// clippings.jsonl:2: the JSON is cut short; complete it, or copy the file again
	// 19 "" 台北巿
}
