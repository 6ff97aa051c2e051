package latin

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/lexicon"
	"github.com/ocrsearch/ocrsearch/internal/packed"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

// Source calls visit with the folded text of each page. It is read up to twice.
type Source = func(ctx context.Context, visit func(folded string) error) error

// Options names what is known beside the collection.
type Options struct {
	// Clean is folded text known to be right, or nil. Its words count as listed.
	Clean Source
}

// mostPairs bounds the memory for pairs of words, at some 20 bytes each. Past it the rarest go.
const mostPairs = 2 << 20

// Mine counts a collection's words and learns its confusions.
func Mine(ctx context.Context, pages Source, options Options) (*Table, error) {
	return (*Table)(nil).Update(ctx, pages, options)
}

// Update gives the table for the collection with the added pages, reading only those.
func (t *Table) Update(ctx context.Context, added Source, options Options) (*Table, error) {
	t = t.orEmpty()
	c := counter{words: map[string]*wordCount{}, pairs: map[uint32]uint32{}}
	if err := added(ctx, func(page string) error { c.add(page); return ctx.Err() }); err != nil {
		return nil, fmt.Errorf("counting words: %w", err)
	}
	if c.total == 0 && (options.Clean == nil || t.total == 0) {
		return t, nil
	}
	words, origins := t.words.Merge(slices.Sorted(maps.Keys(c.words)))
	next := &Table{
		words: words, total: t.total + c.total, tally: t.tally,
		counts: packed.Carry(t.counts, origins), documents: packed.Carry(t.documents, origins), traits: packed.Carry(t.traits, origins),
	}
	for id, origin := range origins {
		if counted := c.words[words.At(id)]; counted != nil {
			next.counts[id] += counted.count
			next.documents[id] += counted.documents
		}
		if origin < 0 {
			next.traits[id] = uint32(lexicon.EnglishLevel(words.At(id)))
		}
	}
	next.pairKeys, next.pairCounts = c.mergePairs(t.pairKeys, t.pairCounts)
	if err := next.listCleanWords(ctx, options.Clean); err != nil {
		return nil, fmt.Errorf("reading the clean text: %w", err)
	}
	rounds := learningRounds
	if c.total < t.total/4 {
		rounds = 1
	}
	if err := next.ready().learn(ctx, rounds); err != nil {
		return nil, err
	}
	if err := next.countMissed(ctx, added, t, origins); err != nil {
		return nil, fmt.Errorf("counting variants: %w", err)
	}
	return next, nil
}

func (t *Table) listCleanWords(ctx context.Context, clean Source) error {
	if clean == nil {
		return nil
	}
	return clean(ctx, func(page string) error {
		for word := range text.Words(page) {
			if id, ok := t.words.Find(word.Text); ok && (t.traits[id]&7 == 0 || t.traits[id]&7 > cleanLevel) {
				t.traits[id] = cleanLevel
			}
		}
		return ctx.Err()
	})
}

type wordCount struct{ count, documents, lastPage uint32 }

type counter struct {
	words map[string]*wordCount
	pairs map[uint32]uint32
	total float64
	page  uint32
}

func (c *counter) add(page string) {
	c.page++
	var before text.Word
	for word := range text.Words(page) {
		if len(word.Text) > longestWord {
			continue
		}
		counted := c.words[word.Text]
		if counted == nil {
			counted = &wordCount{}
			c.words[strings.Clone(word.Text)] = counted
		}
		if counted.count++; counted.lastPage != c.page {
			counted.documents, counted.lastPage = counted.documents+1, c.page
		}
		if before.Text != "" && adjoin(before, word) {
			c.pairs[pairKey(before.Text, word.Text)]++
		}
		c.total, before = c.total+1, word
	}
	if len(c.pairs) > mostPairs {
		c.prunePairs(mostPairs / 2)
	}
}

// adjoin reports whether only a gap parts two words, and no CJK text.
func adjoin(first, second text.Word) bool { return second.Start == first.End+1 }

func (c *counter) prunePairs(keep int) {
	for floor := uint32(1); len(c.pairs) > keep; floor++ {
		maps.DeleteFunc(c.pairs, func(_, count uint32) bool { return count <= floor })
	}
}

func (c *counter) mergePairs(oldKeys, oldCounts []uint32) (keys, counts []uint32) {
	for i, key := range oldKeys {
		c.pairs[key] += oldCounts[i]
	}
	c.prunePairs(mostPairs / 2)
	keys = slices.Sorted(maps.Keys(c.pairs))
	counts = make([]uint32, len(keys))
	for i, key := range keys {
		counts[i] = c.pairs[key]
	}
	return keys, counts
}
