package web

import (
	"context"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	runtimemetrics "runtime/metrics"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/fixtures"
	"github.com/ocrsearch/ocrsearch/indexer/format"
	"github.com/ocrsearch/ocrsearch/ocr"
)

var (
	loadTime  = flag.Duration("load", 4*time.Second, "how long TestUnderLoad's clients search")
	loadPages = flag.Int("load-pages", 60, "how many pages TestUnderLoad's archive begins with")
)

var loadQueries = []string{"防波堤", "漁業合作社", "鐵路局", "图书馆", "颱風警報", "糧食", "government", "harbour railway", "學校 OR 碼頭"}

// grownPages deals the sample's OCR lines out into pages of 30 lines, each with a layout and a scan.
func grownPages(t testing.TB, prefix string, count int) []ocr.Document {
	var lines []string
	for event, err := range format.ReadFS(t.Context(), "demo", fixtures.Demo(), format.Options{SkipImages: true}) {
		check(t, err)
		if event.Kind == format.Document {
			lines = append(lines, strings.Split(strings.TrimSpace(event.Document.Text), "\n")...)
		}
	}
	random := rand.New(rand.NewPCG(1, uint64(count)))
	pages := make([]ocr.Document, count)
	for i := range pages {
		text := make([]string, 30)
		for j := range text {
			text[j] = lines[random.IntN(len(lines))]
		}
		pages[i] = scanned(fmt.Sprint(prefix, i), strings.Join(text, "\n"))
		pages[i].Date = fmt.Sprintf("%d-%02d", 1950+random.IntN(40), 1+random.IntN(12))
		pages[i].Meta = map[string]string{"newspaper": fmt.Sprint("paper ", random.IntN(6))}
	}
	return pages
}

// BenchmarkResultsPage serves the whole page, with its facets, histogram and strips' sizes, from as
// many pages as Tseng's collection has. They are dealt from so few lines that each term is very
// common, which is the slow case; "hits" says how common.
func BenchmarkResultsPage(b *testing.B) {
	server, err := New(newArchive(b, grownPages(b, "page", 8438)...), Options{})
	check(b, err)
	for _, query := range loadQueries {
		b.Run(query, func(b *testing.B) {
			found, err := server.archive.Search(b.Context(), ocrsearch.SearchRequest{Query: query, CountOnly: true})
			check(b, err)
			for b.Loop() {
				answer := httptest.NewRecorder()
				server.ServeHTTP(answer, httptest.NewRequest(get, "/search?q="+url.QueryEscape(query), nil))
				if answer.Code != http.StatusOK || !strings.Contains(answer.Body.String(), `class="hit"`) {
					b.Fatalf("status %d, or no hits", answer.Code)
				}
			}
			b.ReportMetric(float64(found.Total), "hits")
		})
	}
}

func liveHeap() uint64 {
	sample := []runtimemetrics.Sample{{Name: "/gc/heap/live:bytes"}}
	runtimemetrics.Read(sample)
	return sample[0].Value.Uint64()
}

// TestUnderLoad has 64 clients search while another handle on the folder, as a command would have,
// imports and mines by turns. The full run is -load 1m -load-pages 8438 -v.
func TestUnderLoad(t *testing.T) {
	dir := t.TempDir()
	open := func() *ocrsearch.Archive {
		archive, err := ocrsearch.Open(t.Context(), dir, ocrsearch.Options{Create: true})
		check(t, err)
		t.Cleanup(func() { check(t, archive.Close()) })
		return archive
	}
	served, writer := open(), open()
	_, err := served.Add(t.Context(), ocrsearch.ImportOptions{}, grownPages(t, "page", *loadPages)...)
	check(t, err)
	batch := grownPages(t, "new", *loadPages/20)

	server, err := New(served, Options{})
	check(t, err)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	serving, stop := context.WithCancel(t.Context())
	stopped := make(chan error)
	go func() { stopped <- server.Serve(serving, listener, time.Minute) }()

	// The clients go on until the time is up and a whole round of writing has been done under them.
	began, rounds := time.Now(), 0
	searching, enough := context.WithCancel(t.Context())
	go func() {
		defer enough()
		for ; time.Since(began) < *loadTime; rounds++ {
			for i := range batch {
				batch[i].Title = fmt.Sprint("round ", rounds)
			}
			if _, err := writer.Add(t.Context(), ocrsearch.ImportOptions{}, batch...); err != nil {
				t.Error("importing:", err)
			} else if _, err := writer.Mine(t.Context(), ocrsearch.MineOptions{}); err != nil {
				t.Error("mining:", err)
			}
		}
	}()
	times, heaps := searchUntil(searching, t, "http://"+listener.Addr().String())
	took := time.Since(began)
	stop()
	check(t, <-stopped)

	slices.Sort(times)
	early, late := slices.Max(heaps[:len(heaps)/2+1]), slices.Max(heaps[len(heaps)/2:])
	t.Logf("%d searches in %.0f s, %.0f a second; median %v, 99th percentile %v; %d rounds of import and mining; peak live heap %d MB in the first half, %d MB in the second",
		len(times), took.Seconds(), float64(len(times))/took.Seconds(), times[len(times)/2], times[len(times)*99/100], rounds, early>>20, late>>20)
	if late > 2*early+32<<20 {
		t.Errorf("the live heap grew from %d MB to %d MB", early>>20, late>>20)
	}
}

// searchUntil gives the time of each search, and the live heap as it was every tenth of a second.
func searchUntil(ctx context.Context, t *testing.T, site string) (times []time.Duration, heaps []uint64) {
	const clients = 64
	client := &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: clients}}
	defer client.CloseIdleConnections()
	var running sync.WaitGroup
	each := make([][]time.Duration, clients)
	for c := range clients {
		running.Go(func() {
			for i := c; ctx.Err() == nil && !t.Failed(); i++ {
				asked := time.Now()
				response, err := client.Get(site + apiRoot + "/search?q=" + url.QueryEscape(loadQueries[i%len(loadQueries)]))
				if err != nil {
					t.Error(err)
					return
				}
				body, err := io.ReadAll(response.Body)
				if err != nil || response.Body.Close() != nil || response.StatusCode != http.StatusOK || !strings.Contains(string(body), `"hits":[{`) {
					t.Errorf("%s: status %d, error %v, answer %.300s", response.Request.URL, response.StatusCode, err, body)
				}
				each[c] = append(each[c], time.Since(asked))
			}
		})
	}
	for heaps = append(heaps, liveHeap()); ctx.Err() == nil; time.Sleep(100 * time.Millisecond) {
		heaps = append(heaps, liveHeap())
	}
	running.Wait()
	return slices.Concat(each...), heaps
}
