package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestExport(t *testing.T) {
	const documents = `{"id":"a/1","title":"港口","date":"1958","text":"解放台渴","paper":"青嶼"}` + "\n" + `{"id":"b","text":"rice\n"}` + "\n"
	dir := t.TempDir()
	in := func(name string) string { return filepath.Join(dir, name) }
	succeed(t, "index", "--data", in("data"), writeFile(t, "d.jsonl", documents))
	export := func(args ...string) outcome {
		return run(t, "", append([]string{"export", "--data", in("data")}, args...)...)
	}

	if o := export("--out", in("d.jsonl.gz")); o.stderr != "2 documents exported.\n" {
		t.Errorf("got %+v", o)
	}
	succeed(t, "index", "--data", in("again"), in("d.jsonl.gz"))
	if got := succeed(t, "export", "--data", in("again")); got != documents {
		t.Errorf("got %s", got)
	}
	if o := export("--format", "TEXT", "b"); o.stdout != "rice\n" {
		t.Errorf("got %+v", o)
	}
	export("--format", "text", "--out", in("texts"))
	if got, err := os.ReadFile(in("texts/a/1.txt")); string(got) != "解放台渴" {
		t.Errorf("got %q, %v", got, err)
	}

	for _, c := range []struct {
		args   []string
		status int
		says   string
	}{
		{[]string{"--format", "pdf"}, 2, "use jsonl, text"},
		{[]string{"--format", "alto"}, 2, "--out"},
		{[]string{"--format", "synonyms", "b"}, 2, "name no document"},
		{[]string{"--out", in("texts")}, 2, "is a folder"},
		{[]string{"--format", "alto", "--out", in("texts")}, 1, "--force"},
		{[]string{"--format", "alto", "--out", in("texts"), "--force"}, 0, "2 documents"},
		{[]string{"--out", in("partial.jsonl"), "b", "nowhere"}, 1, "nowhere"},
	} {
		if o := export(c.args...); o.status != c.status || !strings.Contains(o.stderr, c.says) || o.stdout != "" {
			t.Errorf("%q gives %+v", c.args, o)
		}
	}
	if left, _ := filepath.Glob(in("partial*")); len(left) > 0 {
		t.Errorf("a failed export leaves %q", left)
	}
}

func TestAHitInAManyPageFileNamesItsPage(t *testing.T) {
	line := func(text string) string {
		return `<div class=ocr_page title="bbox 0 0 99 99"><span class=ocr_line title="bbox 1 1 90 9">` + text + `</span></div>`
	}
	data := t.TempDir()
	succeed(t, "index", "--data", data, writeFile(t, "book.hocr", line("序")+line("A well-</span><span class=ocr_line>known 糧 食")+line("局")))
	for _, query := range []string{"well-known", `"well known"`, "wellknown", "糧食局"} {
		if got := strings.Join(strings.Fields(succeed(t, "search", "--data", data, "--mode", "exact", "--json", query)), ""); !strings.Contains(got, `"page":2`) {
			t.Errorf("%s gives %s", query, got)
		}
	}
}
