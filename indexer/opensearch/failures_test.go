package opensearch_test

import (
	"bytes"
	"encoding/pem"
	"errors"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/ocrsearch/ocrsearch/indexer"
	"github.com/ocrsearch/ocrsearch/indexer/internal/enginetest"
	"github.com/ocrsearch/ocrsearch/indexer/opensearch"
)

func wantError(t *testing.T, err, kind error, words string) {
	t.Helper()
	if err == nil || kind != nil && !errors.Is(err, kind) || !strings.Contains(err.Error(), words) {
		t.Fatalf("got %v; want %v with %q", err, kind, words)
	}
}

// gateway stands before the real server, as a load balancer does. It is not started yet.
func gateway(t *testing.T, server string, handle func(w http.ResponseWriter, r *http.Request, pass http.Handler)) *httptest.Server {
	target, err := url.Parse(server)
	must(t, err)
	pass := httputil.NewSingleHostReverseProxy(target)
	pass.ErrorLog = log.New(io.Discard, "", 0)
	front := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { handle(w, r, pass) }))
	front.Config.ErrorLog = pass.ErrorLog
	t.Cleanup(front.Close)
	return front
}

func TestRefusedItemFailsTheBatchAndHoldsBackTheMark(t *testing.T) {
	engine := open(t, newIndex(t))
	var model enginetest.Model
	model.Apply(t, engine, enginetest.Numbered(1, 3, "page"))
	batch := enginetest.Numbered(10, 3, "more")
	batch.Put[1].Tokens = []string{strings.Repeat("x", 40_000)} // longer than Lucene allows
	wantError(t, engine.Apply(t.Context(), batch), nil, "entry 11 was refused")
	model.Check(t, engine, indexer.Token("page"))
}

// A node whose disk is nearly full puts this block on, and answers each item of a bulk with 429.
func TestBusyItemsAreSentAgain(t *testing.T) {
	options := newIndex(t)
	options.Patience = 300 * time.Millisecond
	block := func(on string) {
		call(t, http.MethodPut, options.URL+"/"+options.Index+"/_settings", `{"index.blocks.read_only_allow_delete":`+on+`}`)
	}
	var model enginetest.Model
	hasty := open(t, options)
	model.Apply(t, open(t, opensearch.Options{URL: options.URL, Index: options.Index}), enginetest.Numbered(1, 3, "page"))
	block("true")
	wantError(t, hasty.Apply(t.Context(), enginetest.Numbered(4, 3, "page")), indexer.ErrUnavailable, "TOO_MANY_REQUESTS")
	model.Check(t, hasty, indexer.All())

	var bulks atomic.Int32
	front := gateway(t, options.URL, func(w http.ResponseWriter, r *http.Request, pass http.Handler) {
		if strings.HasSuffix(r.URL.Path, "_bulk") && bulks.Add(1) == 3 {
			block("false")
		}
		pass.ServeHTTP(w, r)
	})
	front.Start()
	patient := open(t, opensearch.Options{URL: front.URL, Index: options.Index})
	model.Apply(t, patient, enginetest.Numbered(4, 3, "page"))
	model.Check(t, patient, indexer.All())
}

// Every kind of request is first turned away, and then carried out with its reply lost.
func TestEveryRequestCanBeMadeTwice(t *testing.T) {
	options := newIndex(t)
	var requests atomic.Int32
	front := gateway(t, options.URL, func(w http.ResponseWriter, r *http.Request, pass http.Handler) {
		if r.Method == http.MethodGet {
			pass.ServeHTTP(w, r)
			return
		}
		switch requests.Add(1) % 3 {
		case 1:
			http.Error(w, "slow down", http.StatusTooManyRequests)
		case 2:
			pass.ServeHTTP(httptest.NewRecorder(), r)
			http.Error(w, "<html>gateway time-out</html>", http.StatusGatewayTimeout)
		default:
			pass.ServeHTTP(w, r)
		}
	})
	front.Start()
	engine := open(t, opensearch.Options{URL: front.URL, Index: options.Index})
	must(t, engine.Apply(t.Context(), enginetest.Numbered(1, 3, "old")))
	var model enginetest.Model
	must(t, engine.Rebuild(t.Context(), func(w indexer.Writer) error {
		model.Apply(t, w, enginetest.Numbered(2, 5, "new"))
		return nil
	}))
	model.Check(t, engine, indexer.All())
	want := options.Index + " " + options.Index + "-000002"
	if got := call(t, http.MethodGet, options.URL+"/_cat/aliases/"+options.Index+"*?h=alias,index", ""); got != want {
		t.Errorf("aliases: %q, want %q", got, want)
	}
	if got := call(t, http.MethodGet, options.URL+"/_cat/indices/"+options.Index+"*?h=index", ""); got != options.Index+"-000002" {
		t.Errorf("indexes: %q", got)
	}
}

func TestPartialAnswerIsNeverTakenForWhole(t *testing.T) {
	options := newIndex(t)
	must(t, open(t, options).Apply(t.Context(), enginetest.Numbered(1, 3, "page")))
	for _, c := range []struct{ whole, partial, want string }{
		{`"timed_out":false`, `"timed_out":true`, "timed out"},
		{`"failed":0`, `"failed":1`, "shards answered"},
		{`"total":1,`, `"total":2,`, "only 1 of 2 shards"},
	} {
		front := gateway(t, options.URL, func(w http.ResponseWriter, r *http.Request, pass http.Handler) {
			reply := httptest.NewRecorder()
			pass.ServeHTTP(reply, r)
			_, _ = w.Write(bytes.Replace(reply.Body.Bytes(), []byte(c.whole), []byte(c.partial), 1))
		})
		front.Start()
		engine := open(t, opensearch.Options{URL: front.URL, Index: options.Index, Patience: 100 * time.Millisecond})
		_, err := enginetest.Collect(t.Context(), engine, indexer.All())
		wantError(t, err, indexer.ErrUnavailable, c.want)
	}
}

func TestTLSAndCredentialsFromTheEnvironment(t *testing.T) {
	options := newIndex(t)
	front := gateway(t, options.URL, func(w http.ResponseWriter, r *http.Request, pass http.Handler) {
		if user, password, _ := r.BasicAuth(); user != "archive" || password != "p@ss 密" {
			http.Error(w, "Unauthorized", http.StatusUnauthorized)
			return
		}
		r.Header.Del("Authorization")
		pass.ServeHTTP(w, r)
	})
	front.StartTLS()
	setFile := func(variable string, content []byte) {
		path := filepath.Join(t.TempDir(), "file")
		must(t, os.WriteFile(path, content, 0o600))
		t.Setenv(variable, path)
	}
	apply := func() error {
		options, err := opensearch.OptionsFromEnvironment(front.URL, options.Index)
		must(t, err)
		return open(t, options).Apply(t.Context(), enginetest.Numbered(1, 3, "page"))
	}
	wantError(t, apply(), nil, "OCRSEARCH_ENGINE_CA")
	setFile("OCRSEARCH_ENGINE_CA", pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: front.Certificate().Raw}))
	wantError(t, apply(), nil, "OCRSEARCH_ENGINE_USER")
	t.Setenv("OCRSEARCH_ENGINE_USER", "archive")
	t.Setenv("OCRSEARCH_ENGINE_PASSWORD", "p@ss 密")
	must(t, apply())
	t.Setenv("OCRSEARCH_ENGINE_PASSWORD", "")
	setFile("OCRSEARCH_ENGINE_PASSWORD_FILE", []byte("p@ss 密\r\n"))
	must(t, apply())
}

func TestRemovedIndexIsDamageAndNotMadeAnew(t *testing.T) {
	options := newIndex(t)
	engine := open(t, options)
	must(t, engine.Apply(t.Context(), enginetest.Numbered(1, 3, "page")))
	call(t, http.MethodDelete, options.URL+"/"+options.Index+"-000001", "")
	wantError(t, engine.Apply(t.Context(), enginetest.Numbered(4, 3, "page")), indexer.ErrDamaged, "removed")
	_, err := engine.Count(t.Context(), indexer.All())
	wantError(t, err, indexer.ErrDamaged, "removed")
	wantError(t, engine.Verify(t.Context()), indexer.ErrDamaged, "removed")
	must(t, engine.Rebuild(t.Context(), func(indexer.Writer) error { return nil }))
	must(t, engine.Verify(t.Context()))
}

func TestOtherFormatIsRebuiltAndOthersIndexesAreLeftAlone(t *testing.T) {
	options := newIndex(t)
	at := options.URL + "/" + options.Index
	call(t, http.MethodPut, at+"-000007", "")
	call(t, http.MethodPut, at+"-000001", `{"aliases":{"`+options.Index+`":{}},
		"mappings":{"_meta":{"ocrsearch_alias":"`+options.Index+`","ocrsearch_format":"0"}}}`)
	engine := open(t, options)
	wantError(t, engine.Verify(t.Context()), indexer.ErrDamaged, `format "0"`)
	must(t, engine.Rebuild(t.Context(), func(indexer.Writer) error { return nil }))
	must(t, engine.Verify(t.Context()))

	options.Index += "-000007"
	squatter := open(t, options)
	wantError(t, squatter.Apply(t.Context(), indexer.Batch{}), nil, "which ocrsearch did not make")
	wantError(t, squatter.Rebuild(t.Context(), nil), nil, "which ocrsearch did not make")
}
