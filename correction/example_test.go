package correction_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ocrsearch/ocrsearch/correction"
	"github.com/ocrsearch/ocrsearch/ocr"
)

func Example() {
	ctx := context.Background()
	pages := []ocr.Document{
		{ID: "a", Text: "市立圖韋館今天開放，歡迎民眾前往參觀。"},
		{ID: "b", Text: "Tbe goverament has opened the har bour."},
	}
	corrector, err := correction.New(ctx, correction.Corpus{Documents: pages}, correction.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, page := range pages {
		result, err := corrector.Correct(ctx, page)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(result.Text)
	}
	// Output:
	// 市立圖書館今天開放，歡迎民眾前往參觀。
	// The government has opened the harbour.
}

func Example_address() {
	ctx := context.Background()
	list := []string{"台北市南港路2段41號", "台北市南港路3段8號5樓", "台北市八德路4段85號2樓"}
	corrector, err := correction.New(ctx, correction.Corpus{Clean: list}, correction.Options{Method: correction.Viterbi, Profile: correction.Address})
	if err != nil {
		log.Fatal(err)
	}
	result, err := corrector.Correct(ctx, ocr.Document{Candidates: []string{"合台", "北比", "巿市", "南", "港", "略路", "2", "段", "S95", "7", "號"}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Text)
	for _, change := range result.Changes {
		fmt.Println(change.From, change.To, change.Rule)
	}
	// Output:
	// 台北市南港路2段97號
	// 合 台 candidate
	// 巿 市 candidate
	// 略 路 candidate
	// S 9 digit-rank
}
