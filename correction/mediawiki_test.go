package correction

import (
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/ocrsearch/ocrsearch/ocr"
)

const mediaWikiFolder = "/usr/share/mediawiki"

// startMediaWiki installs Debian's MediaWiki in a scratch folder, with these pages, and serves it on loopback.
func startMediaWiki(t *testing.T, pages ...string) string {
	_, err := exec.LookPath("php")
	if _, missing := os.Stat(mediaWikiFolder); errors.Join(err, missing) != nil && os.Getenv("CI") == "" {
		t.Skip("needs Debian's mediawiki, php-cli and php-sqlite3")
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	address, dir := listener.Addr().String(), t.TempDir()
	php := func(args ...string) *exec.Cmd {
		cmd := exec.CommandContext(t.Context(), "php", args...)
		cmd.Dir, cmd.Env = mediaWikiFolder, append(os.Environ(), "MW_CONFIG_FILE="+filepath.Join(dir, "LocalSettings.php"))
		return cmd
	}
	maintain := func(input string, args ...string) {
		cmd := php(args...)
		cmd.Stdin = strings.NewReader(input)
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", args[0], err, out)
		}
	}
	maintain("", "maintenance/install.php", "--dbtype=sqlite", "--dbpath="+dir, "--confpath="+dir, "--server=http://"+address, "--scriptpath=",
		"--lang=zh", "--skins=Vector", "--pass=only for this test", "Test", "Admin")
	for i, page := range pages {
		maintain(page, "maintenance/edit.php", fmt.Sprint("Page", i))
	}
	server := php("-S", address)
	if err := errors.Join(listener.Close(), server.Start()); err != nil {
		t.Fatal(err)
	}
	// The test's context ends the server just before this.
	t.Cleanup(func() { _ = server.Wait() })
	for range 300 {
		if connection, err := net.Dial("tcp", address); err == nil && connection.Close() == nil {
			return "http://" + address + "/api.php"
		}
		time.Sleep(100 * time.Millisecond)
	}
	t.Fatal("the wiki did not start")
	return ""
}

func openWiki(t *testing.T, options MediaWikiOptions) *MediaWiki {
	t.Helper()
	wiki, err := NewMediaWiki(options)
	if err != nil {
		t.Fatal(err)
	}
	return wiki
}

func TestARealMediaWiki(t *testing.T) {
	address := startMediaWiki(t, "这件事非常重婆。 The harbour board met.", "人人都说这件事非常重婆。", "这件事非常重婆吗？")
	wiki := openWiki(t, MediaWikiOptions{URL: address, Timeout: 2 * time.Minute})
	for phrase, want := range map[string]int{"非常重婆": 3, "非常重要": 0, "Harbour board": 1, "board harbour": 0, `-"harbour*`: 1} {
		if answer, err := wiki.Ask(t.Context(), phrase); err != nil || answer != (Answer{Hits: want}) {
			t.Errorf("%s: %+v, %v; want %d hits", phrase, answer, err, want)
		}
	}
	// Alone, the method would make this 重要.
	d := ocr.Document{Text: "这件事非常重婆"}
	if result := mend(t, learn(t, Corpus{}, Options{Method: Suggest, Suggester: wiki, Warn: func(err error) { t.Error(err) }}), d); result.Text != d.Text {
		t.Errorf("%+v", result)
	}
	// The wiki's own maxlag reply, got by asking for less than no lag.
	response, err := http.Get(address + "?action=query&format=json&formatversion=2&maxlag=-2")
	if err != nil {
		t.Fatal(err)
	}
	_, err = readReply(response)
	if busy, ok := errors.AsType[*busyError](err); !ok || busy.reason != "maxlag" || busy.pause != 5*time.Second || response.Body.Close() != nil {
		t.Errorf("a lagging wiki gives %v", err)
	}
	if _, err := openWiki(t, MediaWikiOptions{URL: strings.Replace(address, "api.php", "load.php", 1), Timeout: 2 * time.Minute}).Ask(t.Context(), "a"); err == nil {
		t.Error("a page that is not the API gave an answer")
	}
}

// reply is one answer of a stub that follows the API's documented replies.
type reply struct {
	status           int
	retryAfter, body string
}

const (
	noHits    = `{"batchcomplete":true,"query":{"searchinfo":{"totalhits":0},"search":[]}}`
	sevenHits = `{"query":{"searchinfo":{"totalhits":7},"search":[{"ns":0,"title":"A"}]}}`
	lagged    = `{"error":{"code":"maxlag","info":"Waiting for db1: 9 seconds lagged.","host":"db1","lag":9}}`
)

// stubWiki gives the replies in turn, and the last one for ever.
func stubWiki(t *testing.T, replies ...reply) (address string, requests *atomic.Int32) {
	requests = new(atomic.Int32)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if query := r.URL.Query(); query.Get("maxlag") != "5" || query.Get("srinfo") != "totalhits|suggestion" || !strings.HasPrefix(r.UserAgent(), "ocrsearch-bot/1 (https://") {
			t.Errorf("%s from %s", r.URL, r.UserAgent())
		}
		next := replies[min(int(requests.Add(1)), len(replies))-1]
		if next.status == 0 {
			<-r.Context().Done()
			return
		}
		if next.retryAfter != "" {
			w.Header().Set("Retry-After", next.retryAfter)
		}
		w.WriteHeader(next.status)
		_, _ = w.Write([]byte(next.body))
	}))
	t.Cleanup(server.Close)
	return server.URL + "/w/api.php", requests
}

func TestMediaWikiReplies(t *testing.T) {
	found := reply{200, "", sevenHits}
	for name, test := range map[string]struct {
		replies  []reply
		want     Answer
		fails    string
		requests int32
	}{
		"a suggestion":       {[]reply{{200, "", noHits}, {200, "", `{"query":{"searchinfo":{"totalhits":90,"suggestion":"台湾"}}}`}}, Answer{Suggestion: "台湾"}, "", 2},
		"maxlag":             {[]reply{{200, "0", lagged}, found}, Answer{Hits: 7}, "", 2},
		"429":                {[]reply{{429, "0", ""}, {503, "Mon, 02 Jan 2006 15:04:05 GMT", ""}, found}, Answer{Hits: 7}, "", 3},
		"ratelimited":        {[]reply{{200, "0", `{"error":{"code":"ratelimited"}}`}, found}, Answer{Hits: 7}, "", 2},
		"busy for ever":      {[]reply{{200, "0", lagged}}, Answer{}, "busy (maxlag)", mostTries},
		"busy for too long":  {[]reply{{429, "3600", ""}}, Answer{}, "wants 1h0m0s more", 1},
		"busy with no pause": {[]reply{{429, "", ""}}, Answer{}, "wants 5s more", 1},
		"down":               {[]reply{{503, "", ""}}, Answer{}, "503", 1},
		"barred":             {[]reply{{403, "", ""}}, Answer{}, "403", 1},
		"refused":            {[]reply{{200, "", `{"error":{"code":"readapidenied","info":"You need read permission"}}`}}, Answer{}, "read permission", 1},
		"not the API":        {[]reply{{200, "", "<html>"}}, Answer{}, "api.php", 1},
	} {
		address, requests := stubWiki(t, test.replies...)
		got, err := openWiki(t, MediaWikiOptions{URL: address, LongestPause: time.Second}).Ask(t.Context(), "台渴")
		if got != test.want || (err == nil) != (test.fails == "") || !strings.Contains(fmt.Sprint(err), test.fails) || requests.Load() != test.requests {
			t.Errorf("%s: %+v, %v, after %d requests", name, got, err, requests.Load())
		}
	}
}

func TestMediaWikiWaitsAsLongAsItIsTold(t *testing.T) {
	address, _ := stubWiki(t, reply{429, "1", ""}, reply{200, "", sevenHits})
	start := time.Now()
	if _, err := openWiki(t, MediaWikiOptions{URL: address}).Ask(t.Context(), "台湾"); err != nil || time.Since(start) < time.Second {
		t.Errorf("%v after %s", err, time.Since(start))
	}
}

func TestASilentWikiLeavesTheWorkToTheCorpus(t *testing.T) {
	address, _ := stubWiki(t, reply{})
	var warning error
	wiki := openWiki(t, MediaWikiOptions{URL: address, Timeout: 50 * time.Millisecond})
	c := learn(t, Corpus{}, Options{Method: Suggest, Suggester: wiki, Warn: func(err error) { warning = err }})
	if got := mend(t, c, ocr.Document{Text: "这件事非常重婆"}).Text; got != "这件事非常重要" || !os.IsTimeout(errors.Unwrap(errors.Unwrap(warning))) {
		t.Errorf("%s, with the warning %v", got, warning)
	}
}

func TestAnswersAreKeptBetweenRuns(t *testing.T) {
	address, requests := stubWiki(t, reply{200, "", sevenHits})
	options := MediaWikiOptions{URL: address, CacheFile: filepath.Join(t.TempDir(), "answers.jsonl")}
	// The file starts as a crash might leave it.
	if err := os.WriteFile(options.CacheFile, []byte(`{"wiki":"http`), 0o600); err != nil {
		t.Fatal(err)
	}
	for range 2 {
		wiki := openWiki(t, options)
		for range 2 {
			if answer, err := wiki.Ask(t.Context(), "台湾"); err != nil || answer.Hits != 7 || requests.Load() != 1 {
				t.Fatalf("%+v, %v, after %d requests", answer, err, requests.Load())
			}
		}
	}
	if err := os.WriteFile(options.CacheFile, []byte(`{"id":"a","text":"a page"}`), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := NewMediaWiki(options); err == nil {
		t.Error("someone's documents were taken for a cache")
	}
}
