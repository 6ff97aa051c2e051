package match

import (
	"context"

	"github.com/ocrsearch/ocrsearch/internal/model"
)

func (t *Term) prepareGuessing(ctx context.Context, _ Options) error { return ctx.Err() }

// Explain lists the differences between a folded term and a variant of it.
func Explain(_ *model.Model, term, variant string) []Edit {
	return []Edit{{Meant: term, Read: variant}}
}
