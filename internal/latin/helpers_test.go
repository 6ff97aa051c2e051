package latin

import (
	"context"
	"encoding/json"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/ocrsearch/ocrsearch/fixtures"
	_ "github.com/ocrsearch/ocrsearch/internal/seeded"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

func sourceOf(pages ...string) Source {
	return func(_ context.Context, visit func(string) error) error {
		for _, page := range pages {
			if err := visit(text.Fold(page)); err != nil {
				return err
			}
		}
		return nil
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func mine(pages ...string) *Table {
	return must(Mine(context.Background(), sourceOf(pages...), Options{}))
}

// clippings is the true text of the demo's English pages, folded.
var clippings = sync.OnceValue(func() (pages []string) {
	for line := range strings.Lines(fixtures.DemoTruth()) {
		var page struct{ Language, Text string }
		if must(0, json.Unmarshal([]byte(line), &page)); page.Language == "en" {
			pages = append(pages, text.Fold(page.Text))
		}
	}
	return pages
})

// misread is an invented engine. Its habit of reading x for a is in no table of shapes.
func misread(page string, random *rand.Rand) string {
	habits := map[rune]string{'e': "c", 'm': "rn", 'a': "x", 'h': "b", 'i': "l", 't': ""}
	var read strings.Builder
	for _, r := range page {
		if wrong, ok := habits[r]; ok && random.IntN(12) == 0 {
			read.WriteString(wrong)
		} else {
			read.WriteRune(r)
		}
	}
	return text.Fold(read.String())
}

// proofread is the clippings, each read that many times by the invented engine.
func proofread(copies int) (pages []Proofread) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, page := range slices.Repeat(clippings(), copies) {
		pages = append(pages, Proofread{misread(page, random), page})
	}
	return pages
}

var noisy = sync.OnceValue(func() (pages []string) {
	for _, page := range proofread(3) {
		pages = append(pages, page.OCR)
	}
	return pages
})

var noisyTable = sync.OnceValue(func() *Table { return mine(noisy()...) })

func tokensOf(page string) func(string) bool {
	words := wordsOf(page)
	return func(token string) bool { return slices.Contains(words, token) }
}

// best gives the likeliest window of a term on a page, and checks that the probe selects the page.
func best(t testing.TB, table *Table, term, page string, search Search) (found Window) {
	t.Helper()
	compiled := must(table.Compile(t.Context(), term, search))
	page = text.Fold(page)
	for _, window := range compiled.Find(page) {
		if window.Probability > found.Probability {
			found = window
		}
	}
	if found.Variant != "" && !compiled.Probe().Selects(tokensOf(page)) {
		t.Errorf("%q is found on a page that its probe does not select: %s", term, page)
	}
	return found
}
