//go:build unix

package durability

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"strings"
	"testing"
	"time"
)

type server struct {
	*command
	url, token string
}

func serve(t *testing.T, dir, token string) server {
	s := server{command: newCommand(t, dir, "serve", "--addr", "127.0.0.1:0", "--log-format", "json"), token: token}
	s.Stderr = nil
	log, err := s.StderrPipe()
	check(t, err)
	check(t, s.Start())
	t.Cleanup(func() { _, _ = s.Process.Kill(), s.Wait() })
	for lines := bufio.NewScanner(log); s.url == "" && lines.Scan(); {
		var entry struct{ URL string }
		if err := json.Unmarshal(lines.Bytes(), &entry); err != nil {
			t.Fatalf("the server says %s", lines.Text())
		}
		s.url = strings.TrimRight(entry.URL, "/")
	}
	go func() { _, _ = io.Copy(io.Discard, log) }()
	return s
}

// call reports whether the server answered. An answer that is not success fails the test.
func (s server) call(t *testing.T, method, path, body string, answer any) bool {
	request, err := http.NewRequestWithContext(t.Context(), method, s.url+"/api/v1"+path, strings.NewReader(body))
	check(t, err)
	request.Header.Set("Authorization", "Bearer "+s.token)
	request.Header.Set("Content-Type", "application/json")
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return false
	}
	defer func() { _ = response.Body.Close() }()
	if response.StatusCode >= 300 {
		t.Fatalf("%s %s: %s", method, path, response.Status)
	}
	return json.NewDecoder(response.Body).Decode(answer) == nil
}

// review sends a correction and a decision in turn until the server dies. It gives the words that
// the acknowledged ones make findable.
func (s server) review(t *testing.T, round int) (acknowledged []string) {
	for i := 0; ; i++ {
		word, page := fmt.Sprintf("word%dx%d", round, i), fmt.Sprint("p", firstPages+i%(secondPages/2))
		var document struct{ Revision int }
		if !s.call(t, http.MethodGet, "/documents/"+page, "", &document) || i == secondPages/2 {
			return acknowledged
		}
		edit := fmt.Sprintf(`{"edits":[{"document":%q,"revision":%d,"span":{"start":0,"end":0},"text":"%s "}]}`, page, document.Revision, word)
		if !s.call(t, http.MethodPost, "/corrections", edit, new(struct{})) {
			return acknowledged
		}
		acknowledged = append(acknowledged, word)
		decision := fmt.Sprintf(`{"decisions":[{"term":"other%s","variant":%q,"verdict":"accepted"}]}`, word, word)
		if !s.call(t, http.MethodPost, "/decisions", decision, new(struct{})) {
			return acknowledged
		}
		acknowledged = append(acknowledged, "other"+word)
	}
}

func TestAKilledServerKeepsWhatItAcknowledged(t *testing.T) {
	start := smallArchive(t)
	token := strings.TrimSpace(succeed(t, start, "token", "add", "test"))
	random, total := rand.New(rand.NewPCG(*seed, 1)), 0
	for round := range max(2, *kills/5) {
		dir := copyArchive(t, start)
		s := serve(t, dir, token)
		// This import reaches the index through the server, and must carry on without it.
		importing := newCommand(t, dir, "index", "late.jsonl")
		check(t, importing.Start())
		time.AfterFunc(time.Duration(50+random.IntN(700))*time.Millisecond, func() { _ = s.Process.Kill() })
		acknowledged := s.review(t, round)
		_ = s.Wait()
		if err := importing.Wait(); err != nil {
			t.Errorf("the import: %v\n%s", err, &importing.stderr)
		}

		s = serve(t, dir, token)
		for _, word := range acknowledged {
			var result struct{ Total int }
			if !s.call(t, http.MethodGet, "/search?mode=clusters&q="+word, "", &result) || result.Total == 0 {
				t.Errorf("%s was acknowledged, and is not found", word)
			}
		}
		succeed(t, dir, "check")
		total += len(acknowledged)
	}
	t.Logf("%d changes were acknowledged", total)
}
