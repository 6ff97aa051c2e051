package ocrsearch

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/ocrsearch/ocrsearch/correction"
	"github.com/ocrsearch/ocrsearch/internal/evaluation"
	"github.com/ocrsearch/ocrsearch/ocr"
)

const defaultSampleTopics = 400

// SampleErrors says how bad a proofread sample's OCR is, before and after the archive's corrections.
type SampleErrors struct {
	Documents  int               `json:"documents"`
	Characters correction.Errors `json:"characters"`
	Words      correction.Errors `json:"words"`
}

// judgeBySample fills in a request's judgments, and its topics if it has none, from its true text.
func (a *Archive) judgeBySample(ctx context.Context, request *EvaluateRequest, e *Evaluation) error {
	var truth []ocr.Document
	var absent []string
	var measures correction.Measures
	seen := map[string]bool{}
	for _, doc := range request.Truth {
		if seen[doc.ID] {
			return fmt.Errorf("%w: the true text has the document %q twice: keep one", ErrInvalid, doc.ID)
		}
		seen[doc.ID] = true
		record, err := a.Document(ctx, doc.ID)
		if errors.Is(err, ErrNotFound) {
			absent = append(absent, doc.ID)
			continue
		} else if err != nil {
			return err
		}
		measures.Add(doc.Text, record.Document, correction.Result{Text: record.Corrected})
		// A title is searched too, and is taken to be right as it stands.
		truth = append(truth, ocr.Document{ID: doc.ID, Title: record.Title, Text: doc.Text})
	}
	if len(truth) == 0 {
		return fmt.Errorf("%w: the archive has none of the true text's documents (%s): give them the ids that they have in the archive", ErrInvalid, someOf(absent))
	} else if len(absent) > 0 {
		e.Warnings = append(e.Warnings, "documents of the true text that are not in the archive, and were left out: "+someOf(absent))
	}
	e.Sample = &SampleErrors{len(truth), measures.Characters, measures.Words}
	var err error
	if len(request.Topics) == 0 {
		if request.Topics, err = evaluation.DrawTopics(ctx, truth, cmp.Or(request.SampleTopics, defaultSampleTopics)); err != nil {
			return err
		} else if len(request.Topics) == 0 {
			return fmt.Errorf("%w: the true text has no terms to make topics of: give more of it", ErrInvalid)
		}
	}
	request.JudgedOnly = true
	request.Judgments, err = evaluation.Judge(ctx, request.Topics, truth)
	return err
}
