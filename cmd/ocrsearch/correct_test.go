package main

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"
)

const (
	misreadPages = `{"id":"a","title":"開館","text":"市立圖韋館今天開放，\n歡迎民眾前往參觀。"}
{"id":"b","text":"Tbe goverament has opened the harbour."}
`
	proofreadPages = `{"id":"a","text":"市立圖書館今天開放，歡迎民眾前往參觀。"}
{"id":"b","text":"The government has opened the harbour."}
`
)

func correctedLines(t *testing.T, output string) (lines []correctedLine) {
	t.Helper()
	for text := range strings.Lines(output) {
		var line correctedLine
		if err := json.Unmarshal([]byte(text), &line); err != nil {
			t.Fatalf("%v in %q", err, text)
		}
		lines = append(lines, line)
	}
	return lines
}

func TestCorrectGoesOnAfterABadDocument(t *testing.T) {
	o := run(t, `{"id":"short","text":"台北市","candidates":["台"]}`+"\n"+misreadPages+`{"id":"empty","text":""}`+"\n", "correct", "-")
	lines := correctedLines(t, o.stdout)
	if o.status != 1 || !strings.Contains(o.stderr, `"short"`) || len(lines) != 3 {
		t.Fatalf("%+v", o)
	}
	if a := lines[0]; a.Text != "市立圖書館今天開放，\n歡迎民眾前往參觀。" || a.Title != "開館" || a.Changes[0].Start != 9 || lines[2].ID != "empty" {
		t.Errorf("%+v", lines)
	}
}

func TestCorrectByViterbiListsPathsAndCharacters(t *testing.T) {
	clean := writeFile(t, "addresses.txt", "台北市南港路2段41號\r\n台北市八德路4段85號\r\n")
	o := run(t, `{"id":"a1","text":"台北巿","candidates":["台合古","北比兆","巿市帀"]}`, "correct", "--method", "Viterbi", "--profile", "address", "--clean", clean, "--paths", "2", "--characters", "-")
	if lines := correctedLines(t, o.stdout); o.status != 0 || lines[0].Text != "台北市" || len(lines[0].Paths) != 2 || len(lines[0].Characters) != 3 {
		t.Errorf("%+v", o)
	}
}

func TestCorrectGoesOnWithoutTheWiki(t *testing.T) {
	wiki := httptest.NewServer(http.NotFoundHandler())
	defer wiki.Close()
	o := run(t, `{"id":"a","text":"这件事非常重婆"}`, "correct", "--method", "suggest", "--mediawiki", wiki.URL, "-")
	if o.status != 0 || strings.Count(o.stderr, "404") != 1 || correctedLines(t, o.stdout)[0].Text != "这件事非常重要" {
		t.Errorf("%+v", o)
	}
}

func TestWrongCallsOfCorrection(t *testing.T) {
	for _, call := range []string{
		"correct", "correct --method magic -", "correct --profile poem -", "correct --method rules --paths 2 -", "correct --steps pairs -", "correct --threshold 0 -",
		"correct --clean - -", "correct --mediawiki wikipedia -", "correct --mediawiki-cache x -", "correct --method rules --steps guess -",
		"corrections", "corrections apply --data x", "corrections apply --data x --above 90", "corrections apply --data x --above 0.9 file",
		"corrections propose --data x --confusion 渴湾", "eval correction --truth x", "eval correction x", "eval correction --stored --truth x y",
	} {
		if o := run(t, "", strings.Fields(call)...); o.status != 2 {
			t.Errorf("%s: %+v", call, o)
		}
	}
}

func TestCorrectingAnArchive(t *testing.T) {
	data, truth := filepath.Join(t.TempDir(), "archive"), writeFile(t, "truth.jsonl", proofreadPages)
	succeed(t, "index", "--data", data, writeFile(t, "pages.jsonl", misreadPages))
	errorsLeft := func(args ...string) int {
		var rows []correctionRow
		if err := json.Unmarshal([]byte(succeed(t, append([]string{"eval", "correction", "--data", data, "--truth", truth, "--json"}, args...)...)), &rows); err != nil {
			t.Fatal(err)
		}
		return rows[0].Counts.Words.After
	}
	if table := succeed(t, "corrections", "propose", "--data", data); !strings.Contains(table, "市立圖[韋]館今天") || errorsLeft() != 0 || errorsLeft("--stored") != 3 {
		t.Fatal(table)
	}
	kept := succeed(t, "corrections", "propose", "--data", data, "--confusion", "b=h", "--json")
	if o := run(t, kept+"{}\n", "corrections", "apply", "--data", data, "-"); o.status != 1 || errorsLeft("--stored") != 3 {
		t.Errorf("a file with a bad line: %+v", o)
	}
	for i, args := range [][]string{{writeFile(t, "kept.jsonl", kept)}, {"--confusion", "韦=书"}, {"--above", "0.6"}} {
		out := succeed(t, append([]string{"corrections", "apply", "--data", data}, args...)...)
		if left := errorsLeft("--stored"); left != 2-i {
			t.Fatalf("%v: %s%d errors are left", args, out, left)
		}
	}
	if succeed(t, "undo", "--data", data, "4"); errorsLeft("--stored") != 1 {
		t.Error("the last batch was not undone")
	}
}

func TestEvalShowsWhatEachStepOfTheRulesAdds(t *testing.T) {
	pages := writeFile(t, "hand.jsonl", `{"id":"a","ranked":false,"candidates":["的籃","是球","了場","的打","算是"]}`)
	table := succeed(t, "eval", "correction", "--method", "rules", "--truth", writeFile(t, "truth.jsonl", `{"id":"a","text":"籃球場打算"}`), pages)
	for _, row := range []string{"frequency 1.000", "+ three-character-words 0.400", "+ two-character-words 0.000"} {
		if !strings.Contains(strings.Join(strings.Fields(table), " "), row) {
			t.Errorf("no row %q in\n%s", row, table)
		}
	}
}
