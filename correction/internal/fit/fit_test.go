package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ocrsearch/ocrsearch/correction/internal/reading"
	"github.com/ocrsearch/ocrsearch/ocr"
)

func TestOnlyAChangeTowardTheTruthIsRight(t *testing.T) {
	a := newAlignment(characterTokens("解放台渴11峡峡民"), characterTokens("解放台湾口峡人民"))
	for _, test := range []struct {
		start, end int
		to         string
		want       bool
	}{{9, 12, "湾", true}, {9, 12, "海", false}, {0, 3, "蟹", false}, {12, 14, "口", true}, {12, 14, "日", false}, {17, 20, "人", true}, {0, 3, "", false}, {3, 3, "人", false}} {
		if got := a.mends(ocr.Span{Start: test.start, End: test.end}, characterTokens(test.to)); got != test.want {
			t.Errorf("%+v: %v", test, got)
		}
	}
}

func TestFittedWeightsCanBeLoaded(t *testing.T) {
	for name, pages := range map[string][2]string{
		"chinese": {"市立图韦馆今天开放，欢迎民众前往参观新馆的阅览窒。", "市立图书馆今天开放，欢迎民众前往参观新馆的阅览室。"},
		"english": {"Tbe goverament has opened the new harbour at Elmsfold.", "The government has opened the new harbour at Elmsfold."},
	} {
		dir := t.TempDir()
		for i, file := range []string{"docs.jsonl.gz", "truth.jsonl.gz"} {
			line, err := json.Marshal(ocr.Document{ID: "a", Text: strings.Repeat(pages[i], 3)})
			if err != nil || os.WriteFile(filepath.Join(dir, file), fmt.Appendln(nil, string(line)), 0o600) != nil {
				t.Fatal("cannot write ", file)
			}
		}
		out := filepath.Join(dir, "weights.json")
		if err := fit(t.Context(), languages[name], []string{dir}, 1, true, out); err != nil {
			t.Fatal(err)
		}
		data, err := os.ReadFile(out)
		if err == nil {
			_, err = reading.ParseJudge(data, languages[name].features)
		}
		if err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}
