package web

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"log/slog"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"
)

// withRoute adds a route to a server that is not yet serving.
func withRoute(t *testing.T, options Options, path string, handle handler) *testSite {
	site := serveArchive(t, newArchive(t), options)
	routes{&site.server.table}.plain(get, path, anyone, handle)
	site.server.router = site.server.newRouter()
	return site
}

// heldRoute is a handler that says when it has begun, and ends when told to.
func heldRoute() (handle handler, begun, release chan struct{}) {
	begun, release = make(chan struct{}, 1), make(chan struct{})
	return func(c *request) error {
		begun <- struct{}{}
		select {
		case <-release:
			return c.send(http.StatusOK, "text/plain", []byte("finished"))
		case <-c.ctx.Done():
			return c.ctx.Err()
		}
	}, begun, release
}

func fetch(url string) <-chan string {
	result := make(chan string, 1)
	go func() {
		response, err := http.Get(url)
		if err != nil {
			result <- err.Error()
			return
		}
		body, err := io.ReadAll(response.Body)
		if err = errors.Join(err, response.Body.Close()); err != nil {
			body = []byte(err.Error())
		}
		result <- string(body)
	}()
	return result
}

func TestOverloadGets503AndProbesStillAnswer(t *testing.T) {
	handle, begun, release := heldRoute()
	site := withRoute(t, Options{MaxRequests: 1}, "/held", handle)
	held := fetch(site.url + "/held")
	<-begun
	v := site.stranger()
	equal(t, "Retry-After", v.get(apiRoot+"/search?q=a").fails(http.StatusServiceUnavailable, "overloaded").Header.Get("Retry-After"), "2")
	equal(t, "Retry-After", v.get("/").is(http.StatusServiceUnavailable).has("very busy").Header.Get("Retry-After"), "2")
	v.get("/healthz").is(http.StatusOK)
	v.get("/readyz").is(http.StatusOK)
	v.get("/metrics").has("ocrsearch_http_requests_under_way 1", `ocrsearch_http_requests_total{method="GET",route="/api/v1/search",status="503"} 1`, "ocrsearch_documents 0")
	close(release)
	equal(t, "the held request", <-held, "finished")
}

func TestTimeOut(t *testing.T) {
	handle, _, _ := heldRoute()
	withRoute(t, Options{Timeout: 20 * time.Millisecond}, "/held", handle).stranger().get("/held").fails(http.StatusServiceUnavailable, "timeout")
}

func TestEveryBodyHasALimit(t *testing.T) {
	site := newTestSite(t, Options{})
	script := site.script()
	for _, r := range site.server.table {
		if r.method == get {
			continue
		}
		request := httptest.NewRequest(r.method, samplePath(r), nil)
		request.Header, request.ContentLength = script.header, r.bodyLimit+1
		answer := httptest.NewRecorder()
		site.server.ServeHTTP(answer, request)
		equal(t, r.path, answer.Code, http.StatusRequestEntityTooLarge)
	}
	// A reader of no known length goes in chunks, so the limit is met while reading.
	endless := io.MultiReader(strings.NewReader(`{"note":"`), strings.NewReader(strings.Repeat("a", maxProposalBytes)))
	script.do(post, apiRoot+"/proposals", "application/json", endless).fails(http.StatusRequestEntityTooLarge, "too_large")
}

func TestStoppingFinishesTheRequestsUnderWay(t *testing.T) {
	for grace, finishes := range map[time.Duration]bool{time.Minute: true, time.Millisecond: false} {
		handle, begun, release := heldRoute()
		server := withRoute(t, Options{}, "/held", handle).server
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		check(t, err)
		ctx, stop := context.WithCancel(t.Context())
		served := make(chan error)
		go func() { served <- server.Serve(ctx, listener, grace) }()
		url := "http://" + listener.Addr().String()
		held := fetch(url + "/held")
		<-begun
		stop()
		for strings.Contains(<-fetch(url+"/healthz"), `"ok"`) {
			time.Sleep(time.Millisecond)
		}
		if finishes {
			close(release)
		}
		equal(t, "the request finished", <-held == "finished", finishes)
		equal(t, "Serve ended well", <-served == nil, finishes)
	}
}

func TestNotReadyOnceTheArchiveFails(t *testing.T) {
	site := newTestSite(t, Options{})
	site.stranger().get("/readyz").is(http.StatusOK)
	check(t, site.archive.Close())
	site.stranger().get("/readyz").fails(http.StatusServiceUnavailable, "not_ready")
	site.stranger().get("/healthz").is(http.StatusOK)
}

func TestLogIsStructuredAndKeepsSearchesPrivate(t *testing.T) {
	var log bytes.Buffer
	site := withRoute(t, Options{Logger: slog.New(slog.NewJSONHandler(&log, nil))}, "/broken", func(*request) error { panic("a secret cause") })
	serve := func(path string) *httptest.ResponseRecorder {
		answer := httptest.NewRecorder()
		site.server.ServeHTTP(answer, httptest.NewRequest(get, path, nil))
		return answer
	}
	serve("/healthz")
	serve("/search?q=private")
	var line struct {
		Route  string
		Status int
	}
	equal(t, "the query is logged", strings.Contains(log.String(), "private"), false)
	check(t, json.Unmarshal(log.Bytes(), &line))
	equal(t, "the one line", line.Route == "/search" && line.Status == http.StatusOK, true)

	broken := serve("/broken")
	equal(t, "status of a panic", broken.Code, http.StatusInternalServerError)
	equal(t, "its cause is in the log alone", strings.Contains(log.String(), "secret") && !strings.Contains(broken.Body.String(), "secret"), true)
}

func TestBadOptions(t *testing.T) {
	for _, options := range []Options{
		{Prefix: "/a b"}, {Prefix: "/../a"}, {PublicURL: "library.example"}, {PublicURL: "https://library.example/a", Prefix: "/b"},
		{TrustedProxies: []string{"proxy"}}, {Timeout: -1},
	} {
		if options.Validate() == nil {
			t.Errorf("%+v is accepted", options)
		}
	}
}
