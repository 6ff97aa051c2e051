package ocrsearch

import (
	"context"

	"github.com/ocrsearch/ocrsearch/internal/search"
)

// searchState is what searches keep between calls.
type searchState = search.Cache

func (a *Archive) searchIndex(ctx context.Context) (search.Index, error) {
	v, err := a.view(ctx)
	if err != nil {
		return search.Index{}, err
	}
	return search.Index{Engine: v.engine, Model: v.model, Decisions: v.decisions.of, Cache: &a.searching, Revision: v.indexed}, nil
}
