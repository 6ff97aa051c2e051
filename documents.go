package ocrsearch

import (
	"context"
	"iter"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// Document fetches a document with its corrections. Its pages' images come without their data.
func (a *Archive) Document(ctx context.Context, id string) (*Record, error) {
	key, err := a.store.Key(ctx, id)
	if err != nil {
		return nil, err
	}
	return a.store.Record(ctx, key)
}

// Documents gives every document, in the order in which they were first imported. It holds only a
// few in memory, and the archive may be changed meanwhile.
func (a *Archive) Documents(ctx context.Context) iter.Seq2[*Record, error] {
	return func(yield func(*Record, error) bool) {
		for change, err := range a.store.Records(ctx) {
			if !yield(change.Record, err) {
				return
			}
		}
	}
}

// Image fetches the scan of a document's page, counted from zero.
func (a *Archive) Image(ctx context.Context, id string, page int) (*ocr.Image, error) {
	return a.store.Image(ctx, id, page)
}

// Delete takes documents out of the archive: all of them, or none if an id was never imported.
// It can be undone, and importing one again brings its corrections back too.
func (a *Archive) Delete(ctx context.Context, author string, ids ...string) (Action, error) {
	action, err := a.store.Delete(ctx, author, ids)
	return a.publish(ctx, action, err)
}

// Purge is Delete for good: the documents' text, images, corrections and proposals leave the store.
func (a *Archive) Purge(ctx context.Context, author string, ids ...string) (Action, error) {
	action, err := a.store.Purge(ctx, author, ids)
	return a.publish(ctx, action, err)
}
