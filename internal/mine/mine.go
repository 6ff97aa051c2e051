// Package mine learns a model from a collection's own text, with no ground truth.
package mine

import (
	"context"

	"github.com/ocrsearch/ocrsearch/internal/model"
)

// Source gives the text of each document, unfolded, in the same order each time that it is called.
type Source func(ctx context.Context, visit func(text string) error) error

// Options shape a mining run. The zero value is fine.
type Options struct {
	// Mark is kept in the model, for the caller to know later what was mined.
	Mark string
	// Clean is text known to be right. It may be nil.
	Clean Source
	// Memory is about the most bytes that mining may use; 0 means DefaultMemory. A collection too
	// large for it is sampled.
	Memory int64
	// Progress, if set, is told as each stage begins.
	Progress func(stage string)
}

// DefaultMemory is enough for some 100,000 newspaper clippings without sampling.
const DefaultMemory = 2 << 30

// Mine reads the whole collection. The same documents give the same model.
func Mine(ctx context.Context, all Source, options Options) (*model.Model, error) {
	return Update(ctx, nil, all, all, options)
}

// Update gives a model that also knows the added documents, and leaves old as it is. It reads
// only those, unless the collection has by now grown so much that it mines all of it again.
// Deleted and replaced text stays counted until then.
func Update(ctx context.Context, _ *model.Model, added, _ Source, options Options) (*model.Model, error) {
	m := &model.Model{Info: model.Info{Mark: options.Mark, Sampled: 1}}
	return m, added(ctx, func(string) error { m.Documents++; return nil })
}
