package search

import (
	"context"
	"math"
	"sync/atomic"

	"github.com/ocrsearch/ocrsearch/indexer"
	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/model"
	"github.com/ocrsearch/ocrsearch/internal/probe"
)

// Index is an archive as one search sees it.
type Index struct {
	Engine indexer.Engine
	// Model and Decisions may be nil.
	Model     *model.Model
	Decisions func(term string) []match.Decision
	// Cache, if set, keeps what searches share for as long as Revision stays the same.
	Cache    *Cache
	Revision int64
}

// Cache may be used from several goroutines. The zero Cache is empty.
type Cache struct {
	collection atomic.Pointer[collection]
}

// collection is what BM25 needs to know of all the documents.
type collection struct {
	revision   int64
	documents  int
	meanLength float64
}

func (x Index) collection(ctx context.Context) (*collection, error) {
	if x.Cache != nil {
		if c := x.Cache.collection.Load(); c != nil && c.revision == x.Revision {
			return c, nil
		}
	}
	documents, err := x.Engine.Count(ctx, probe.Everything())
	if err != nil {
		return nil, err
	}
	total := 0
	for bit := range lengthBits {
		count, err := x.Engine.Count(ctx, probe.Token(lengthToken(bit)))
		if err != nil {
			return nil, err
		}
		total += count << bit
	}
	c := &collection{x.Revision, documents, float64(max(1, total)) / float64(max(1, documents))}
	if x.Cache != nil {
		x.Cache.collection.Store(c)
	}
	return c, nil
}

// BM25's usual constants.
const (
	saturation   = 1.2
	lengthWeight = 0.75
)

// rarity is BM25's inverse document frequency, in the form that is never negative.
func (c *collection) rarity(holders int) float64 {
	holders = min(holders, c.documents)
	return math.Log(1 + (float64(c.documents-holders)+0.5)/(float64(holders)+0.5))
}

// strength is BM25's term frequency part. The count may be an expected one.
func (c *collection) strength(count float64, length int) float64 {
	return count * (saturation + 1) / (count + saturation*(1-lengthWeight+lengthWeight*float64(length)/c.meanLength))
}

// HasField reports whether any document has a metadata field, named as query.FieldName gives it.
func (x Index) HasField(ctx context.Context, key string) (bool, error) {
	count, err := x.Engine.Count(ctx, probe.Token(fieldToken(key, "")))
	return count > 0, err
}

// sample is a match.Sampler.
func (x Index) sample(ctx context.Context, p probe.Probe, n int, visit func(match.Page)) error {
	var b body
	return x.Engine.First(ctx, p, n, func(_ int64, data []byte) error {
		err := b.parse(data)
		if err == nil {
			visit(b.original)
		}
		return err
	})
}
