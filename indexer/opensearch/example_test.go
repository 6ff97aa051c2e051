package opensearch_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ocrsearch/ocrsearch/indexer/opensearch"
)

// Opening asks nothing of the cluster, so a program can start before it does.
func ExampleOpen() {
	options, err := opensearch.OptionsFromEnvironment("http://127.0.0.1:9200", "gazette")
	if err != nil {
		log.Fatal(err)
	}
	options.Shards = 4
	engine, err := opensearch.Open(context.Background(), options)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(options.Index, engine.Close())
	// Output: gazette <nil>
}
