package ocrsearch

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"

	"github.com/ocrsearch/ocrsearch/indexer/format"
	"github.com/ocrsearch/ocrsearch/internal/text"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// ExportOptions says what to write out.
type ExportOptions struct {
	// Format is format.JSONLines if it is empty.
	Format format.Output
	// IDs names the documents. Without any, all are written, in the order of their import.
	IDs []string
	// Original writes the OCR as it was imported, without the corrections.
	Original bool
	// SkipImages leaves out the page images, which otherwise stand beside hOCR and ALTO in a folder.
	SkipImages bool
}

func (o ExportOptions) output() format.Output {
	if o.Format == "" {
		return format.JSONLines
	}
	return o.Format
}

// Export writes documents to a stream, and counts them. Only JSON Lines can hold more than one.
func (a *Archive) Export(ctx context.Context, w io.Writer, options ExportOptions) (int, error) {
	if options.output() != format.JSONLines && len(options.IDs) != 1 {
		return 0, fmt.Errorf("%w: a file in the format %q holds one document; name one, or export to a folder", ErrInvalid, options.Format)
	}
	return a.eachExported(ctx, options, func(document ocr.Document) error { return format.Write(w, options.output(), document) })
}

// ExportFolder writes each document to a file named after its id, and counts them. Files of the
// same names are written over.
func (a *Archive) ExportFolder(ctx context.Context, dir string, options ExportOptions) (int, error) {
	folder, err := format.CreateFolder(dir, options.output())
	if err != nil {
		return 0, err
	}
	withImages := !options.SkipImages && (options.Format == format.HOCR || options.Format == format.ALTO)
	count, err := a.eachExported(ctx, options, func(document ocr.Document) (err error) {
		for i, page := range document.Pages {
			if page.Image != nil && withImages {
				if document.Pages[i].Image, err = a.Image(ctx, document.ID, i); err != nil {
					return err
				}
			}
		}
		return folder.Write(document)
	})
	return count, errors.Join(err, folder.Close())
}

func (a *Archive) eachExported(ctx context.Context, options ExportOptions, write func(ocr.Document) error) (int, error) {
	count := 0
	for record, err := range a.chosenDocuments(ctx, options.IDs) {
		if err != nil {
			return count, err
		}
		document := record.Document
		if !options.Original {
			document = withCorrections(record)
		}
		if err := write(document); err != nil {
			return count, err
		}
		count++
	}
	return count, nil
}

func (a *Archive) chosenDocuments(ctx context.Context, ids []string) iter.Seq2[*Record, error] {
	if len(ids) == 0 {
		return a.Documents(ctx)
	}
	return func(yield func(*Record, error) bool) {
		// A mistyped id shows before anything is written.
		for _, id := range ids {
			if _, err := a.store.Key(ctx, id); err != nil {
				yield(nil, err)
				return
			}
		}
		for _, id := range ids {
			if !yield(a.Document(ctx, id)) {
				return
			}
		}
	}
}

// ExportSynonyms writes the variants that staff accepted as a synonyms file for Solr and
// Elasticsearch, and counts them. Those do not fold the two Chinese scripts into one, so each pair
// is written as it was decided and also in either script.
func (a *Archive) ExportSynonyms(ctx context.Context, w io.Writer) (int, error) {
	decisions, err := a.Decisions(ctx)
	if err != nil {
		return 0, err
	}
	variants, count := map[string][]string{}, 0
	for _, decision := range decisions {
		if decision.Verdict != Accepted {
			continue
		}
		count++
		variants[decision.Term] = append(variants[decision.Term], decision.Variant)
		if term, variant := decision.Folded(); text.HasCJK(term) {
			traditional := strings.Map(text.Traditional, term)
			variants[term] = append(variants[term], variant)
			variants[traditional] = append(variants[traditional], strings.Map(text.Traditional, variant))
		}
	}
	return count, format.WriteSynonyms(w, variants)
}
