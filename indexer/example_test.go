package indexer_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/ocrsearch/ocrsearch/indexer"
)

func ExampleOpenBleve() {
	dir, err := os.MkdirTemp("", "index")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()

	ctx := context.Background()
	engine, err := indexer.OpenBleve(ctx, dir, indexer.BleveOptions{})
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = engine.Close() }()

	err = engine.Apply(ctx, indexer.Batch{Put: []indexer.Entry{
		{Key: 1, Tokens: []string{"解放", "放台", "台湾"}, Body: []byte("解放台湾")},
		{Key: 2, Tokens: []string{"解放", "放台", "台渴"}, Body: []byte("解放台渴")},
		{Key: 3, Tokens: []string{"解放", "放军"}, Body: []byte("解放军")},
	}})
	if err != nil {
		log.Fatal(err)
	}
	either := indexer.Any(indexer.Token("台湾"), indexer.Token("台渴"))
	err = engine.First(ctx, indexer.All(indexer.Token("解放"), either), 10, func(key int64, body []byte) error {
		fmt.Println(key, string(body))
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// 1 解放台湾
	// 2 解放台渴
}
