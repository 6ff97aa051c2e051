package main

import (
	"bytes"
	"context"
	"io"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"
)

// runningServer is serve or demo, and all that it has printed.
type runningServer struct {
	t      *testing.T
	stop   context.CancelFunc
	ended  chan struct{}
	status int

	mu      sync.Mutex
	printed bytes.Buffer
}

func (s *runningServer) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.printed.Write(p)
}

func startServer(t *testing.T, args ...string) *runningServer {
	ctx, stop := context.WithCancel(t.Context())
	s := &runningServer{t: t, stop: stop, ended: make(chan struct{})}
	go func() {
		defer close(s.ended)
		s.status = execute(ctx, args, strings.NewReader(""), s, s)
	}()
	t.Cleanup(func() { s.end() })
	return s
}

func (s *runningServer) end() int {
	s.stop()
	<-s.ended
	return s.status
}

// await gives the first group of a pattern, once it has been printed.
func (s *runningServer) await(pattern string) string {
	s.t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); ; time.Sleep(10 * time.Millisecond) {
		s.mu.Lock()
		printed := s.printed.String()
		s.mu.Unlock()
		if found := regexp.MustCompile(pattern).FindStringSubmatch(printed); found != nil {
			return found[1]
		} else if time.Now().After(deadline) || strings.Contains(printed, "ocrsearch: ") {
			s.t.Fatalf("nothing like %s in:\n%s", pattern, printed)
		}
	}
}

func (s *runningServer) page(address string) string {
	s.t.Helper()
	response, err := http.Get(address)
	if err != nil {
		s.t.Fatal(err)
	}
	defer func() { _ = response.Body.Close() }()
	body, err := io.ReadAll(response.Body)
	if err != nil || response.StatusCode != http.StatusOK {
		s.t.Fatalf("%s: status %d, error %v", address, response.StatusCode, err)
	}
	return string(body)
}

func TestServeFromTheEnvironmentWhileCommandsWork(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "archive")
	for name, value := range map[string]string{"DATA": dir, "CREATE": "true", "ADDR": "127.0.0.1:0", "PREFIX": "/news", "LOG_FORMAT": "json", "TITLE": "Overruled"} {
		t.Setenv("OCRSEARCH_"+name, value)
	}
	server := startServer(t, "serve", "--title", "Harbour papers")
	site := server.await(`"url":"(http://[^"]+/news/)"`)
	if !strings.Contains(server.page(site), "<title>Harbour papers</title>") {
		t.Error("the flag does not outrank the environment")
	}
	succeed(t, "index", writeFile(t, "one.jsonl", `{"id":"one","text":"鐵路通車"}`))
	if answer := server.page(site + "api/v1/search?q=" + url.QueryEscape("铁路")); !strings.Contains(answer, `"total":1`) {
		t.Errorf("the server does not see what a command imported: %s", answer)
	}
	taken := regexp.MustCompile(`127[\d.:]+`).FindString(site)
	if second := run(t, "", "serve", "--addr", taken); second.status != 1 || !strings.Contains(second.stderr, "--addr") {
		t.Errorf("a second server on the port: %+v", second)
	}
	if status := server.end(); status != 0 {
		t.Errorf("exit status %d", status)
	}
}

func TestServeRefusesWrongCalls(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "missing")
	for _, args := range [][]string{
		{"--addr", "8080"}, {"--addr", "localhost:99999"}, {"--max-upload", "lots"}, {"--timeout", "0s"}, {"--max-requests", "0"},
		{"--log-format", "xml"}, {"--log-level", "loud"}, {"--public-url", "library.example"}, {"--prefix", "/a b"}, {"--trusted-proxies", "nginx"},
	} {
		if o := run(t, "", append([]string{"serve", "--data", missing}, args...)...); o.status != 2 {
			t.Errorf("%q: %+v", args, o)
		}
	}
	if o := run(t, "", "serve", "--data", missing); o.status != 1 || !strings.Contains(o.stderr, missing) {
		t.Errorf("a missing folder: %+v", o)
	}
	t.Setenv("OCRSEARCH_TIMEOUT", "soon")
	if o := run(t, "", "serve", "--data", missing); o.status != 2 || !strings.Contains(o.stderr, "OCRSEARCH_TIMEOUT") {
		t.Errorf("a wrong variable: %+v", o)
	}
}

func TestDemo(t *testing.T) {
	server := startServer(t, "demo", "--addr", "127.0.0.1:0")
	dir, site := server.await(`--data (\S+) until`), server.await(`clippings at (\S+)`)
	for _, query := range []string{"鐵路局", "government"} {
		if page := server.page(server.await(query + ` .* (http\S+)`)); !strings.Contains(page, "It would have missed") || !strings.Contains(page, `class="strip"`) {
			t.Errorf("%s is not worth trying: it finds no misreading, or shows no scan", query)
		}
	}
	stay := http.Client{CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
	response, err := stay.PostForm(site+"login", url.Values{"name": {demoAccount}, "password": {server.await(`password +(\w{16})\n`)}})
	if err != nil || response.Body.Close() != nil || len(response.Cookies()) != 1 {
		t.Fatalf("logging in with the printed password: %v, %v", response, err)
	}
	if status := server.end(); status != 0 {
		t.Errorf("exit status %d", status)
	}
	if _, err := os.Stat(dir); !os.IsNotExist(err) {
		t.Errorf("the demo's folder is left behind: %v", err)
	}
}
