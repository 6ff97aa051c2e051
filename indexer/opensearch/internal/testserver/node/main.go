// Command node runs one OpenSearch node until it is interrupted, and prints its address.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"syscall"

	"github.com/ocrsearch/ocrsearch/indexer/opensearch/internal/testserver"
)

func main() {
	heap := flag.Int("heap", 1024, "the heap, in megabytes; further arguments are settings, as name=value")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	node, err := testserver.Start(ctx, *heap, flag.Args()...)
	if err != nil {
		log.Fatal(err)
	}
	defer node.Kill()
	fmt.Println(node.URL)
	<-ctx.Done()
}
