package store

import (
	"strings"
	"time"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// Record is a document as imported, with the corrections that lie over it.
type Record struct {
	ocr.Document
	// Revision changes whenever the document or its corrections do.
	Revision int64 `json:"revision"`
	// Corrected is Text with the corrections put in.
	Corrected string `json:"corrected"`
	// Corrections are in the order of the text, and do not overlap.
	Corrections []Correction `json:"corrections,omitempty"`
	// Stale are the corrections whose OCR changed in a later import. They are kept but not applied,
	// and their spans point into the text as it was.
	Stale []Correction `json:"stale,omitempty"`
}

// Correction replaces a span of the OCR text. The span is empty where text was put in.
type Correction struct {
	ocr.Span
	Original   string    `json:"original"`
	Text       string    `json:"text"`
	Author     string    `json:"author"`
	Time       time.Time `json:"time"`
	Reason     string    `json:"reason,omitempty"`
	Confidence float64   `json:"confidence,omitempty"`
	// Action is the entry of the log that made it.
	Action int64 `json:"action"`
}

// CorrectedSpan finds a span of the OCR text in the corrected text. It takes in the corrections
// that the span cuts, and text put in at either end.
func (r *Record) CorrectedSpan(span ocr.Span) ocr.Span {
	return r.mapSpan(span, false)
}

// OriginalSpan finds a span of the corrected text in the OCR text. It takes in the corrections
// that the span cuts, and text taken out at either end.
func (r *Record) OriginalSpan(span ocr.Span) ocr.Span {
	return r.mapSpan(span, true)
}

func (r *Record) mapSpan(span ocr.Span, back bool) ocr.Span {
	mapped, shift := span, 0
	for _, c := range r.Corrections {
		from, to := c.Span, ocr.Span{Start: c.Start + shift, End: c.Start + shift + len(c.Text)}
		shift = to.End - from.End
		if back {
			from, to = to, from
		}
		if from.Start > span.End {
			break
		}
		if from.Start < span.Start {
			if mapped.Start = to.Start; from.End <= span.Start {
				mapped.Start = to.End + span.Start - from.End
			}
		}
		if from.End <= span.End {
			mapped.End = to.End + span.End - from.End
		} else if from.Start < span.End {
			mapped.End = to.End
		}
	}
	return mapped
}

func applyCorrections(text string, corrections []Correction) string {
	if len(corrections) == 0 {
		return text
	}
	var out strings.Builder
	out.Grow(len(text))
	done := 0
	for _, c := range corrections {
		out.WriteString(text[done:c.Start])
		out.WriteString(c.Text)
		done = c.End
	}
	out.WriteString(text[done:])
	return out.String()
}
