package main

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/rivo/uniseg"

	"github.com/ocrsearch/ocrsearch"
)

func TestVariantsAndConfusionsInEveryFormat(t *testing.T) {
	var pages strings.Builder
	for i, term := range []string{"解放台湾", "解放台湾", "解放台湾", "解放台渴"} {
		fmt.Fprintf(&pages, `{"id":"%d","text":"%s，%s"}`+"\n", i, term, term)
	}
	data := t.TempDir()
	succeed(t, "index", "--data", data, writeFile(t, "pages.jsonl", pages.String()))
	succeed(t, "decision", "accept", "--data", data, "解放台湾", "解放台渴")

	lines := strings.Split(succeed(t, "variants", "--data", data, "解放台湾"), "\n")
	before := func(line, cell string) int { start, _, _ := strings.Cut(line, cell); return uniseg.StringWidth(start) }
	if before(lines[0], "VARIANT") != before(lines[1], "解放台渴") || before(lines[0], "DECISION") != before(lines[1], "accepted") {
		t.Errorf("the columns do not line up:\n%s\n%s", lines[0], lines[1])
	}
	if got := succeed(t, "variants", "--data", data, "--tsv", "解放台湾"); !strings.HasPrefix(got, "term\tterm_documents\t") ||
		!strings.Contains(got, "\n解放台湾\t3\t解放台渴\t1\t湾\t渴\t1\t1\t1\tclusters\t") {
		t.Errorf("got %q", got)
	}
	var variants []ocrsearch.Variant
	if err := json.Unmarshal([]byte(succeed(t, "variants", "--data", data, "--status", "accepted", "--json")), &variants); err != nil || len(variants) != 1 || variants[0].Missed != 1 {
		t.Errorf("got %+v, %v", variants, err)
	}
	if got := succeed(t, "confusions", "--data", data, "--format", "TSV", "渴"); !strings.Contains(got, "\n湾\t渴\t") || !strings.Contains(got, "解放台湾 > 解放台渴") {
		t.Errorf("got %q", got)
	}
	if o := run(t, "", "variants", "--data", data, "--json", "港口"); o.status != 0 || o.stdout != "[]\n" || o.stderr == "" {
		t.Errorf("with no variants: %+v", o)
	}
	for _, args := range [][]string{
		{"variants", "--format", "xml"}, {"variants", "--json", "--tsv"}, {"variants", "--status", "maybe"}, {"variants", "a", "b"}, {"confusions", "--limit", "-1"},
	} {
		if o := run(t, "", append(args, "--data", data)...); o.status != 2 || o.stdout != "" {
			t.Errorf("%v: %+v", args, o)
		}
	}
}
