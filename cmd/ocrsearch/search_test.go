package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ocrsearch/ocrsearch"
)

func searchableArchive(t *testing.T) string {
	dir := filepath.Join(t.TempDir(), "archive")
	succeed(t, "index", "--data", dir, writeFile(t, "pages.jsonl", `{"id":"page one","date":"1958","text":"鐵路局公告\u001b[2J"}
{"id":"two","text":"鐵路昌昨日公告停駛"}
{"id":"three","text":"鐵路局將在明年修建新的車站"}
`))
	succeed(t, "decision", "accept", "--data", dir, "鐵路局", "鐵路昌")
	return dir
}

func wantParts(t *testing.T, output string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(strings.Join(strings.Fields(output), " "), part) {
			t.Errorf("no %q in:\n%s", part, output)
		}
	}
}

func TestSearchRunAndEvalCommands(t *testing.T) {
	dir := searchableArchive(t)
	output := succeed(t, "search", "--data", dir, "--mode", "clusters", "铁路局", "公告")
	wantParts(t, output, "2 documents; exact search would have missed 1.", "Also searched for: 铁路昌 (1)", "1. page one 1958 [鐵路局][公告]", "铁路昌 for 铁路局 (0.99): staff accepted")
	if strings.Contains(output, "\x1b") {
		t.Error("a page's text steers the terminal")
	}
	var result ocrsearch.SearchResult
	if err := json.Unmarshal([]byte(succeed(t, "search", "--data", dir, "--json", "--limit", "1", "铁路局")), &result); err != nil || result.Total != 3 || len(result.Hits) != 1 {
		t.Errorf("%+v, %v", result, err)
	}
	wantParts(t, succeed(t, "search", "--data", dir, "灯塔"), "0 documents.")
	wantParts(t, succeed(t, "terms", "--data", dir, "鐵"), "鐵路局 2")

	o := run(t, "1\t铁路局\n2\t公告 OR 车站\n3\t?\n", "run", "--data", dir, "--topics", "-", "--mode", "exact")
	if wantParts(t, o.stdout+o.stderr, "1 Q0 page%20one 1", "1 Q0 three 2", "topic 3: not searched for"); o.status != 0 || strings.Count(o.stdout, "\n") != 2 {
		t.Errorf("run: %+v", o)
	}

	topics, curve := writeFile(t, "topics", "1\t铁路局\n"), filepath.Join(t.TempDir(), "curve.svg")
	o = run(t, "1 0 page one 1\n1 0 two 1\n1 0 lost 1\n9 0 two 1\n", "eval", "--data", dir, "--topics", topics, "--qrels", "-", "--mode", "exact,clusters", "--per-topic", "--curve", curve)
	wantParts(t, o.stdout, "recall, micro 0.3333 0.6667", "precision, micro 0.5000 0.6667", "recall gained 0.0000 0.3333", "1 clusters 3 3 2")
	wantParts(t, o.stderr, "count as missed: lost", "count in no measure: 9")
	if svg, err := os.ReadFile(curve); err != nil || !strings.HasPrefix(string(svg), "<svg") {
		t.Errorf("the curve: %.20s, %v", svg, err)
	}
}

func TestEvalFromProofreadSample(t *testing.T) {
	dir := searchableArchive(t)
	truth := writeFile(t, "truth.jsonl", `{"id":"page one","text":"鐵路局公告"}`+"\n"+`{"id":"two","text":"鐵路局昨日公告停駛"}`)
	topics, qrels := filepath.Join(t.TempDir(), "topics"), filepath.Join(t.TempDir(), "qrels")
	var made, saved ocrsearch.Evaluation
	for result, args := range []([]string){
		{"--truth", truth, "--save-topics", topics, "--save-qrels", qrels},
		{"--topics", topics, "--qrels", qrels, "--judged-only"},
	} {
		output := succeed(t, append([]string{"eval", "--data", dir, "--json", "--mode", "exact"}, args...)...)
		if err := json.Unmarshal([]byte(output), []*ocrsearch.Evaluation{&made, &saved}[result]); err != nil {
			t.Fatal(err)
		}
	}
	// One character is misread, and the escape code adds two.
	if errors := made.Sample.Characters; errors.Before != 3 || errors.Length != 14 {
		t.Errorf("the sample's errors: %+v", errors)
	}
	// The third page has 鐵路局 too, but is outside the sample and must not count as wrong.
	if m := made.Modes[0].Micro; m.Precision != 1 || m.Recall <= 0 || m.Recall >= 1 || m != saved.Modes[0].Micro {
		t.Errorf("from the sample: %+v; from its saved files: %+v", m, saved.Modes[0].Micro)
	}
}

func TestWrongSearchCalls(t *testing.T) {
	topics := writeFile(t, "topics", "1\t铁路局\n")
	for message, args := range map[string][]string{
		"nothing to look for":       {"search"},
		"choose one of exact":       {"search", "--mode", "fuzzy", "台"},
		"give a probability":        {"search", "--threshold", "0", "台"},
		"only the modes balanced":   {"search", "--mode", "exact", "--threshold", "0.3", "台"},
		"FIELD=VALUE":               {"search", "--filter", "x", "台"},
		"write it as 1958":          {"search", "date:soon"},
		"with --topics":             {"run"},
		"give --topics and --qrels": {"eval", "--topics", topics},
		"overwritten":               {"eval", "--topics", topics, "--qrels", "q", "--curve", topics},
	} {
		if o := run(t, "", append(args, "--data", "nowhere")...); o.status != 2 || !strings.Contains(o.stderr, message) {
			t.Errorf("%q: %+v", args, o)
		}
	}
}
