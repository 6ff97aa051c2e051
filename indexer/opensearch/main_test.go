package opensearch_test

import (
	"context"
	"crypto/rand"
	"io"
	"net/http"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/ocrsearch/ocrsearch/indexer"
	"github.com/ocrsearch/ocrsearch/indexer/internal/enginetest"
	"github.com/ocrsearch/ocrsearch/indexer/opensearch"
	"github.com/ocrsearch/ocrsearch/indexer/opensearch/internal/testserver"
)

const testHeap = 384

var (
	must = enginetest.Must

	stopShared = func() {}
	sharedNode = sync.OnceValues(func() (*testserver.Node, error) {
		node, err := testserver.Start(context.Background(), testHeap)
		if err == nil {
			stopShared = node.Kill
		}
		return node, err
	})
)

func TestMain(m *testing.M) {
	defer func() { stopShared() }()
	m.Run()
}

func needJava(t *testing.T) {
	t.Helper()
	if tool := testserver.Missing(); tool != "" && os.Getenv("CI") != "" {
		t.Fatalf("%s is not installed; scripts/test installs it", tool)
	} else if tool != "" {
		t.Skipf("%s is not installed; scripts/test installs it", tool)
	}
}

// server is the address of the node that most tests share, or of the one that the environment names.
func server(t *testing.T) string {
	t.Helper()
	if address := os.Getenv("OCRSEARCH_TEST_OPENSEARCH"); address != "" {
		return strings.TrimRight(address, "/")
	}
	needJava(t)
	node, err := sharedNode()
	must(t, err)
	return node.URL
}

// newIndex names an index on the shared server that is removed after the test.
func newIndex(t *testing.T) opensearch.Options {
	t.Helper()
	options := opensearch.Options{URL: server(t), Index: "ocrsearch-test-" + strings.ToLower(rand.Text())}
	t.Cleanup(func() { call(t, http.MethodDelete, options.URL+"/"+options.Index+"*", "") })
	return options
}

func open(t *testing.T, options opensearch.Options) indexer.Engine {
	t.Helper()
	engine, err := opensearch.Open(t.Context(), options)
	must(t, err)
	t.Cleanup(func() { must(t, engine.Close()) })
	return engine
}

// call asks the server directly, as an administrator would.
func call(t *testing.T, method, url, body string) string {
	t.Helper()
	request, err := http.NewRequest(method, url, strings.NewReader(body))
	must(t, err)
	request.Header.Set("Content-Type", "application/json")
	response, err := http.DefaultClient.Do(request)
	must(t, err)
	reply, err := io.ReadAll(response.Body)
	must(t, err)
	must(t, response.Body.Close())
	if response.StatusCode != http.StatusOK {
		t.Fatalf("%s %s: %s", method, url, reply)
	}
	return strings.TrimSpace(string(reply))
}

func TestConformance(t *testing.T) {
	enginetest.Run(t, func(t *testing.T) enginetest.Opener {
		options := newIndex(t)
		options.Shards = 2
		return func() indexer.Engine { return open(t, options) }
	})
}
