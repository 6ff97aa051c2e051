package iiif

import (
	"fmt"
	"net/url"

	"github.com/ocrsearch/ocrsearch/ocr"
	"github.com/ocrsearch/ocrsearch/web/internal/scan"
)

// Match is a span of a document's text, with what stands on each side of it.
type Match struct {
	ocr.Span
	Before, After string
}

// AnnotationList is the answer to a search within one document.
type AnnotationList struct {
	Context   []string     `json:"@context"`
	ID        string       `json:"@id"`
	Type      string       `json:"@type"`
	Within    layer        `json:"within"`
	Resources []annotation `json:"resources"`
	Hits      []hit        `json:"hits"`
}

type layer struct {
	Type    string   `json:"@type"`
	Total   int      `json:"total"`
	Ignored []string `json:"ignored,omitempty"`
}

type hit struct {
	Type        string   `json:"@type"`
	Annotations []string `json:"annotations"`
	Match       string   `json:"match"`
	Before      string   `json:"before,omitempty"`
	After       string   `json:"after,omitempty"`
}

// NewAnnotationList has one hit for each match, and one annotation for each line that a match touches.
func NewAnnotationList(document *ocr.Document, matches []Match, at Addresses, rawQuery string, ignored []string) AnnotationList {
	list := AnnotationList{
		Context: []string{presentationContext, searchContext}, ID: at.Base + "/search?" + rawQuery, Type: "sc:AnnotationList",
		Within: layer{"sc:Layer", len(matches), ignored}, Resources: []annotation{}, Hits: []hit{},
	}
	text := document.Text
	for n, match := range matches {
		found := hit{Type: "search:Hit", Match: text[match.Start:match.End], Before: match.Before, After: match.After}
		add := func(span ocr.Span, target string) {
			id := fmt.Sprintf("%s/annotation/%d-%d-%d", at.Base, n, span.Start, span.End)
			found.Annotations = append(found.Annotations, id)
			list.Resources = append(list.Resources, annotation{
				id, "oa:Annotation", "sc:painting", resource{Type: "cnt:ContentAsText", Chars: text[span.Start:span.End]}, target,
			})
		}
		for _, place := range scan.Locate(document, match.Span) {
			box := place.Box
			add(place.Span, fmt.Sprintf("%s#xywh=%d,%d,%d,%d", at.canvas(place.Page), box.Min.X, box.Min.Y, box.Dx(), box.Dy()))
		}
		if found.Annotations == nil {
			add(match.Span, at.canvas(pageOf(document, match.Start)))
		}
		list.Hits = append(list.Hits, found)
	}
	return list
}

func pageOf(document *ocr.Document, offset int) int {
	for i, page := range document.Pages {
		if offset < page.End {
			return i
		}
	}
	return 0
}

// TermList is the answer to a request for completions.
type TermList struct {
	Context string   `json:"@context"`
	ID      string   `json:"@id"`
	Type    string   `json:"@type"`
	Ignored []string `json:"ignored,omitempty"`
	Terms   []term   `json:"terms"`
}

type term struct {
	Match string `json:"match"`
	URL   string `json:"url"`
	Count int    `json:"count"`
}

// NewTermList makes a list with no terms.
func NewTermList(at Addresses, rawQuery string, ignored []string) TermList {
	return TermList{searchContext, at.Base + "/autocomplete?" + rawQuery, "search:TermList", ignored, []term{}}
}

// Add lists a term that has count matches in the document.
func (l *TermList) Add(at Addresses, text string, count int) {
	l.Terms = append(l.Terms, term{text, at.Base + "/search?q=" + url.QueryEscape(text), count})
}
