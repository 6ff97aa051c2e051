// Package sampletext gives tests collections with known true text: the demo's, and larger ones
// made from its sentences by an invented engine. The product does not import it.
package sampletext

import (
	"context"
	"encoding/json"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ocrsearch/ocrsearch/fixtures"
	"github.com/ocrsearch/ocrsearch/internal/glyph"
	"github.com/ocrsearch/ocrsearch/internal/text"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// Truth is the true text of the demo's Chinese clippings.
func Truth(t testing.TB) []string {
	var texts []string
	for rows := json.NewDecoder(strings.NewReader(fixtures.DemoTruth())); rows.More(); {
		var doc ocr.Document
		if err := rows.Decode(&doc); err != nil {
			t.Fatal(err)
		}
		if text.HasCJK(doc.Text) {
			texts = append(texts, doc.Text)
		}
	}
	return texts
}

// Grown gives pages of the demo's sentences, drawn at random, and the same pages misread.
func Grown(t testing.TB, pages int) (truth, read []string) {
	sentences := strings.Split(strings.Join(Truth(t), ""), "。")
	random := rand.New(rand.NewPCG(7, 8))
	for range pages {
		page := ""
		for range 3 {
			page += sentences[random.IntN(len(sentences))] + "。"
		}
		truth, read = append(truth, page), append(read, Misread(page, random))
	}
	return truth, read
}

// Misread turns about one character in eight into a look-alike, mostly its nearest, and loses a few.
func Misread(page string, random *rand.Rand) string {
	return strings.Map(func(r rune) rune {
		if !text.IsCJK(r) || random.IntN(8) > 0 {
			return r
		}
		alike := slices.Collect(glyph.LookAlikes(text.FoldRune(r)))
		if len(alike) == 0 || random.IntN(25) == 0 {
			return -1
		}
		return alike[min(len(alike)-1, int(random.ExpFloat64()*2))]
	}, page)
}

// Source gives the texts as mining takes them.
func Source(texts []string) func(context.Context, func(string) error) error {
	return func(_ context.Context, visit func(string) error) error {
		for _, page := range texts {
			if err := visit(page); err != nil {
				return err
			}
		}
		return nil
	}
}
