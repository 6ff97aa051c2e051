package correction

import (
	"context"

	"github.com/ocrsearch/ocrsearch/correction/internal/reading"
	"github.com/ocrsearch/ocrsearch/internal/lm"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// counts is the n-grams of a corpus as it stands, which is all that Rules and Suggest learn.
type counts struct {
	grams *lm.NGrams
	// length is the number of symbols counted.
	length  float64
	keys    reading.Keys
	counted map[uint64]bool
}

// countedOrder is the longest string that counts knows.
const countedOrder = 4

// countCorpus also gives each counted sequence to also. Candidates in no order are not text, and are left out.
func countCorpus(ctx context.Context, corpus Corpus, also func(sample string, symbols []rune)) (*counts, error) {
	c := &counts{grams: lm.NewNGrams(countedOrder), keys: reading.NewKeys(), counted: map[uint64]bool{}}
	add := func(sample string) {
		symbols := reading.Symbols(sample)
		c.grams.Add(symbols)
		c.length += float64(len(symbols))
		also(sample, symbols)
	}
	for _, line := range corpus.Clean {
		add(line)
	}
	for _, document := range corpus.Documents {
		if !document.Unranked && ctx.Err() == nil {
			add(document.Text)
			c.counted[c.keys.Of(document)] = true
		}
	}
	return c, ctx.Err()
}

// without leaves a document's own counts out, if they are in.
func (c *counts) without(document ocr.Document) *counts {
	if document.Unranked || !c.counted[c.keys.Of(document)] {
		return c
	}
	symbols := reading.Symbols(document.Text)
	return &counts{grams: c.grams.Without(symbols), length: c.length - float64(len(symbols))}
}

// listedWeight is how many characters of text the built-in word frequencies count for.
const listedWeight = 200_000

// perMillion is how often a string stands in a million characters, by the corpus and the word list together.
func (c *counts) perMillion(symbols ...rune) float64 {
	listed := reading.Words().Probability(symbols...) / reading.WordLength
	if len(symbols) == 1 {
		listed = reading.ListedShare(symbols[0])
	}
	count := 0.0
	if len(symbols) <= countedOrder {
		count = float64(c.grams.Count(symbols...))
	}
	return 1e6 * (count + listedWeight*listed) / (c.length + listedWeight)
}
