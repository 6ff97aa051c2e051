package main

import (
	"encoding/json"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/ocrsearch/ocrsearch/internal/sampletext"
	"github.com/ocrsearch/ocrsearch/ocr"
)

func writePages(t *testing.T, name string, texts []string) string {
	var lines strings.Builder
	for i, text := range texts {
		if err := json.NewEncoder(&lines).Encode(ocr.Document{ID: strconv.Itoa(i), Text: text}); err != nil {
			t.Fatal(err)
		}
	}
	return writeFile(t, name, lines.String())
}

func TestFit(t *testing.T) {
	truth, read := sampletext.Grown(t, 120)
	truthFile, readFile := writePages(t, "truth.jsonl", truth), writePages(t, "read.jsonl", read)
	d := newDesk(t)
	d.expect(0, "", "index "+readFile)
	search := func() string { return d.expect(0, "", "search --json --limit 100 鐵路局").stdout }
	shipped := search()

	// The invented engine only confuses look-alikes, which the shipped weights do not expect.
	d.expect(0, "", "fit --truth "+truthFile, "Fitted on 120 documents", "searches with its own weights")
	adjusted := search()
	if adjusted == shipped {
		t.Error("the new weights changed no probability")
	}
	if d.expect(0, "", "mine"); search() != adjusted {
		t.Error("mining again lost the weights")
	}
	if d.expect(0, "", "fit --forget", "shipped weights"); search() != shipped {
		t.Error("forgetting did not bring the shipped weights back")
	}

	weights := filepath.Join(t.TempDir(), "weights.json")
	succeed(t, "fit", "--ocr", readFile, "--truth", truthFile, "--out", weights)
	if d.expect(0, "", "fit --use "+weights); search() == shipped {
		t.Error("the file's weights changed no probability")
	}

	d.expect(1, "", "fit --use "+truthFile, "truth.jsonl", "not weights of this version")
	d.expect(1, `{"id":"stranger","text":"港口"}`, "fit --truth -", `"stranger"`, "no proofread document")
	d.expect(1, `{"id":"0","text":"港口"}`, "fit --truth -", "give more pages")
	d.expect(2, "", "fit")
}
