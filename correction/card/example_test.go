package card_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ocrsearch/ocrsearch/correction/card"
)

func Example() {
	ctx := context.Background()
	reader, err := card.NewReader(ctx, card.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := reader.Read(ctx, card.Card{Lines: []card.Line{
		{Text: "海桐印刷有限公司"},
		{Text: "廠長 溫啟明"},
		{Text: "TEL:(03)2810-S730 FAX:(03)2810-5731"},
		{Text: "用心是我們的承諾"},
	}})
	if err != nil {
		log.Fatal(err)
	}
	for _, field := range card.AllFields() {
		for _, value := range result.Fields[field] {
			fmt.Println(field, value)
		}
	}
	fmt.Println(result.Unclassified)
	// Output:
	// name 溫啟明
	// title 廠長
	// company 海桐印刷有限公司
	// phone (03)2810-5730
	// fax (03)2810-5731
	// [用心是我們的承諾]
}
