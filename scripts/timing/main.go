// Command timing asks an archive each topic of a file once in each mode, as a patron's first page of
// ten hits, and prints how long that took. It gives the search times in docs/figures.md.
//
//	go run ./scripts/timing ARCHIVE TOPICS
package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"slices"
	"time"

	"github.com/ocrsearch/ocrsearch"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: timing ARCHIVE TOPICS")
	}
	if err := measure(context.Background(), os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func measure(ctx context.Context, dir, topicsFile string) (err error) {
	content, err := os.ReadFile(topicsFile)
	if err != nil {
		return err
	}
	topics, err := ocrsearch.ReadTopics(topicsFile, bytes.NewReader(content))
	if err != nil {
		return err
	}
	archive, err := ocrsearch.Open(ctx, dir, ocrsearch.Options{})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, archive.Close()) }()
	fmt.Println("mode\tmedian ms\t95th ms\tslowest ms\tmean hits")
	for _, mode := range []ocrsearch.Mode{ocrsearch.ModeExact, ocrsearch.ModeBalanced} {
		var times []float64
		hits := 0
		for _, topic := range topics {
			began := time.Now()
			result, err := archive.Search(ctx, ocrsearch.SearchRequest{Query: topic.Query, Literal: true, Mode: mode, Limit: 10})
			if err != nil {
				return fmt.Errorf("topic %s: %w", topic.ID, err)
			}
			times, hits = append(times, time.Since(began).Seconds()*1000), hits+result.Total
		}
		slices.Sort(times)
		n := len(times)
		fmt.Printf("%s\t%.2f\t%.2f\t%.2f\t%d\n", mode, times[n/2], times[n*95/100], times[n-1], hits/n)
	}
	return nil
}
