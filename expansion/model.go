// Package expansion makes a bleve index of bad OCR find the pages where a term was misread.
//
// Mine a Model from the index's text, and put its Query inside any bleve query. The query reads
// the stored text of the pages that may hold the term, judges each place, and gives bleve scores
// and locations, so that sorting, facets and highlights work as usual.
//
// Any analyzer will do, but on a field with this package's Analyzer the query reads only the few
// pages worth reading, and on any other it reads them all.
package expansion

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/blevesearch/bleve/v2"
	index "github.com/blevesearch/bleve_index_api"

	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/mine"
	"github.com/ocrsearch/ocrsearch/internal/model"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

// Model is how one collection was misread. It never changes, and any number of searches may share
// it. It also serves pages added later, a little less well: mine again when they are many.
type Model struct{ mined *model.Model }

// Source calls visit with the text of each page. It may be read more than once, and must give the
// same pages each time.
type Source func(ctx context.Context, visit func(text string) error) error

// Texts is the Source of these pages.
func Texts(pages ...string) Source {
	return func(ctx context.Context, visit func(string) error) error {
		for _, page := range pages {
			if err := errors.Join(ctx.Err(), visit(page)); err != nil {
				return err
			}
		}
		return nil
	}
}

// Options shape mining. The zero value is fine.
type Options struct {
	// Clean is text on the same subjects that is known to be right. Its words are not taken for misreadings.
	Clean Source
	// Memory is about the most bytes that mining may use, 2 GiB unless set. A collection too large
	// for it is sampled.
	Memory int64
}

// Mine learns a model from the OCR itself. It needs no true text.
func Mine(ctx context.Context, pages Source, options Options) (*Model, error) {
	if pages == nil {
		return nil, errors.New("expansion: Mine needs a Source, such as Texts(pages...)")
	}
	mined, err := mine.Mine(ctx, mine.Source(pages), mine.Options{Clean: mine.Source(options.Clean), Memory: options.Memory})
	if err != nil {
		return nil, fmt.Errorf("expansion: mining: %w", err)
	}
	return &Model{mined}, nil
}

// MineIndex learns a model from a stored field of an index, as it is at the time of the call.
func MineIndex(ctx context.Context, idx bleve.Index, field string, options Options) (_ *Model, err error) {
	advanced, err := idx.Advanced()
	if err != nil {
		return nil, fmt.Errorf("expansion: MineIndex takes one open index; for several, give their texts to Mine: %w", err)
	}
	reader, err := advanced.Reader()
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, reader.Close()) }()
	texts := &fieldTexts{reader: reader, field: field}
	mined, err := Mine(ctx, func(ctx context.Context, visit func(string) error) error {
		return eachDocument(ctx, reader, func(id index.IndexInternalID) error {
			values, err := texts.of(id)
			for _, value := range values {
				if err == nil {
					err = visit(value.text)
				}
			}
			return err
		})
	}, options)
	if err != nil {
		return nil, err
	}
	if err := texts.checkStored(); err != nil {
		return nil, err
	}
	if count, err := reader.DocCount(); err == nil && count > 0 && !texts.found {
		return nil, fmt.Errorf("expansion: no document of the index has text in a field %q", field)
	}
	return mined, nil
}

// ErrDamaged is returned for a model that is cut short, changed, or of another version. Mine a new one.
var ErrDamaged = model.ErrDamaged

// Load reads a model that Save wrote.
func Load(path string) (*Model, error) {
	mined, err := model.Load(path)
	if err != nil {
		return nil, err
	}
	return &Model{mined}, nil
}

// Save writes the model to a file in one step: a crash leaves the old file or the new one.
func (m *Model) Save(path string) error { return m.inner().Save(path) }

// Read reads a model that Write or Save wrote.
func Read(r io.Reader) (*Model, error) {
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	mined, err := model.Parse(data)
	if err != nil {
		return nil, err
	}
	return &Model{mined}, nil
}

// Write writes the model, for keeping somewhere other than a file.
func (m *Model) Write(w io.Writer) error { return m.inner().Write(w) }

func (m *Model) inner() *model.Model {
	if m == nil {
		return nil
	}
	return m.mined
}

// Variants lists the misreadings that mining found of a term, in the term's script, for showing
// to people. Only common terms have a list; a Query needs none, and finds more than is listed.
func (m *Model) Variants(term string) []string {
	var variants []string
	for _, variant := range m.inner().VariantsOf(match.Normalise(term)) {
		variants = append(variants, text.InScriptOf(variant.Text, term))
	}
	return variants
}
