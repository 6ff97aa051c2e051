package expansion

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/blevesearch/bleve/v2/mapping"
	"github.com/blevesearch/bleve/v2/search"
	"github.com/blevesearch/bleve/v2/search/query"
	index "github.com/blevesearch/bleve_index_api"

	"github.com/ocrsearch/ocrsearch/internal/probe"
)

// ErrNotStored is returned when the index has the field's tokens but not its text.
var ErrNotStored = errors.New("the field is indexed but not stored")

// fieldTexts gives the documents' text in one field.
type fieldTexts struct {
	reader index.IndexReader
	field  string
	// lookUp, if set, is asked in place of the stored field.
	lookUp func(id string) (string, error)
	// asked and found say whether any document was asked for, and whether any had text.
	asked, found bool
}

// value is a field's text. A field that is a list has several.
type value struct {
	text           string
	arrayPositions []uint64
}

func (f *fieldTexts) of(internal index.IndexInternalID) ([]value, error) {
	id, err := f.reader.ExternalID(internal)
	if err != nil {
		return nil, err
	}
	return f.byID(id)
}

func (f *fieldTexts) byID(id string) (values []value, err error) {
	f.asked = true
	if f.lookUp != nil {
		f.found = true
		text, err := f.lookUp(id)
		if err != nil {
			return nil, fmt.Errorf("expansion: the text of %q: %w", id, err)
		}
		return []value{{text: text}}, nil
	}
	document, err := f.reader.Document(id)
	if err != nil || document == nil {
		return nil, err
	}
	document.VisitFields(func(field index.Field) {
		if _, isText := field.(index.TextField); isText && field.Name() == f.field {
			f.found = true
			values = append(values, value{string(field.Value()), slices.Clone(field.ArrayPositions())})
		}
	})
	return values, nil
}

// checkStored tells a field that is not stored from one that no document has.
func (f *fieldTexts) checkStored() error {
	if f.found || !f.asked {
		return nil
	}
	dictionary, err := f.reader.FieldDict(f.field)
	if err != nil {
		return err
	}
	entry, err := dictionary.Next()
	if entry != nil {
		err = fmt.Errorf("expansion: %q: %w; set Store in its mapping and index again, or give the text yourself, to Mine and in Query.Text", f.field, ErrNotStored)
	}
	return errors.Join(err, dictionary.Close())
}

// eachDocument visits the documents in the order of their internal ids, which are only lent.
func eachDocument(ctx context.Context, reader index.IndexReader, visit func(index.IndexInternalID) error) (err error) {
	ids, err := reader.DocIDReaderAll()
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, ids.Close()) }()
	for {
		id, err := ids.Next()
		if err = errors.Join(err, ctx.Err()); err != nil || id == nil {
			return err
		}
		if err := visit(id); err != nil {
			return err
		}
	}
}

// eachCandidate is eachDocument for those that a probe may select. Only the tokens of this
// package's analyzer can rule any out.
func eachCandidate(ctx context.Context, texts *fieldTexts, m mapping.IndexMapping, p probe.Probe, visit func(index.IndexInternalID) error) (err error) {
	if m.AnalyzerNameForPath(texts.field) != Analyzer {
		return eachDocument(ctx, texts.reader, visit)
	}
	searcher, err := probeQuery(p, texts.field).Searcher(ctx, texts.reader, m, search.SearcherOptions{Score: "none"})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, searcher.Close()) }()
	searching := &search.SearchContext{DocumentMatchPool: search.NewDocumentMatchPool(searcher.DocumentMatchPoolSize(), 0), IndexReader: texts.reader}
	for {
		found, err := searcher.Next(searching)
		if err = errors.Join(err, ctx.Err()); err != nil || found == nil {
			return err
		}
		if err := visit(found.IndexInternalID); err != nil {
			return err
		}
		searching.DocumentMatchPool.Put(found)
	}
}

func probeQuery(p probe.Probe, field string) query.Query {
	parts := make([]query.Query, len(p.Parts))
	for i, part := range p.Parts {
		parts[i] = probeQuery(part, field)
	}
	switch p.Op {
	case probe.OpToken:
		return &query.TermQuery{Term: p.Token, FieldVal: field}
	case probe.OpAll:
		return query.NewConjunctionQuery(parts)
	case probe.OpAny:
		return query.NewDisjunctionQuery(parts)
	case probe.OpEverything:
		return query.NewMatchAllQuery()
	}
	return query.NewMatchNoneQuery()
}
