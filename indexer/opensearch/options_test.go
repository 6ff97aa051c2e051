package opensearch_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/ocrsearch/ocrsearch/indexer"
	"github.com/ocrsearch/ocrsearch/indexer/opensearch"
)

func TestWrongOptionsAreExplained(t *testing.T) {
	for _, c := range []struct {
		options opensearch.Options
		want    string
	}{
		{opensearch.Options{URL: "", Index: "a"}, "not an OpenSearch address"},
		{opensearch.Options{URL: "localhost:9200", Index: "a"}, "not an OpenSearch address"},
		{opensearch.Options{URL: "http://localhost:9200,", Index: "a"}, "not an OpenSearch address"},
		{opensearch.Options{URL: "https://admin:secret@localhost", Index: "a"}, "no credentials"},
		{opensearch.Options{URL: "http://localhost", Index: "*"}, "cannot name"},
		{opensearch.Options{URL: "http://localhost", Index: "_all"}, "cannot name"},
		{opensearch.Options{URL: "https://localhost", Index: "a", Authority: []byte("text")}, "PEM"},
	} {
		_, err := opensearch.Open(t.Context(), c.options)
		if wantError(t, err, nil, c.want); strings.Contains(err.Error(), "secret") {
			t.Errorf("the error shows the password: %v", err)
		}
	}
	for name, value := range map[string]string{"SHARDS": "0", "REPLICAS": "two", "PATIENCE": "5", "CA": "/no/such/file"} {
		t.Run(name, func(t *testing.T) {
			t.Setenv("OCRSEARCH_ENGINE_"+name, value)
			_, err := opensearch.OptionsFromEnvironment("", "")
			wantError(t, err, nil, "OCRSEARCH_ENGINE_"+name)
		})
	}
}

func TestWrongServerIsExplained(t *testing.T) {
	site := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "<html>") }))
	verify := func(address string) error {
		return open(t, opensearch.Options{URL: address, Index: "a", Patience: 100 * time.Millisecond}).Verify(t.Context())
	}
	wantError(t, verify(site.URL), nil, "not OpenSearch's")
	wantError(t, verify(strings.Replace(site.URL, "http", "https", 1)), nil, "try http://")
	site.Close()
	wantError(t, verify(site.URL), indexer.ErrUnavailable, site.URL)
}
