// Package iiif describes a document in IIIF Presentation 2.1, and its matches in Content Search
// 1.0. That is the pair of versions that were made for each other, and that every viewer reads.
package iiif

import (
	"fmt"
	"image"
	"maps"
	"slices"
	"time"

	"github.com/ocrsearch/ocrsearch/ocr"
	"github.com/ocrsearch/ocrsearch/web/internal/scan"
)

const (
	presentationContext = "http://iiif.io/api/presentation/2/context.json"
	searchContext       = "http://iiif.io/api/search/1/context.json"
)

// Addresses are the absolute URLs that belong to one document.
type Addresses struct {
	// Base is what /manifest, /search and /autocomplete are appended to.
	Base string
	// Page is the document's page on the web site.
	Page string
	// Image gives the scan of a page, counted from 1.
	Image func(page int) string
}

func (a Addresses) canvas(index int) string { return fmt.Sprintf("%s/canvas/%d", a.Base, index+1) }

// Manifest is a document as a viewer sees it.
type Manifest struct {
	Context   string     `json:"@context"`
	ID        string     `json:"@id"`
	Type      string     `json:"@type"`
	Label     string     `json:"label"`
	Metadata  []pair     `json:"metadata,omitempty"`
	NavDate   string     `json:"navDate,omitempty"`
	Related   resource   `json:"related"`
	Service   service    `json:"service"`
	Sequences []sequence `json:"sequences"`
}

type pair struct {
	Label string `json:"label"`
	Value string `json:"value"`
}

type service struct {
	Context string   `json:"@context,omitempty"`
	ID      string   `json:"@id"`
	Profile string   `json:"profile"`
	Service *service `json:"service,omitempty"`
}

type sequence struct {
	Type     string   `json:"@type"`
	Canvases []canvas `json:"canvases"`
}

type canvas struct {
	ID     string       `json:"@id"`
	Type   string       `json:"@type"`
	Label  string       `json:"label"`
	Width  int          `json:"width"`
	Height int          `json:"height"`
	Images []annotation `json:"images"`
}

type annotation struct {
	ID         string   `json:"@id"`
	Type       string   `json:"@type"`
	Motivation string   `json:"motivation"`
	Resource   resource `json:"resource"`
	On         string   `json:"on"`
}

type resource struct {
	ID     string `json:"@id,omitempty"`
	Type   string `json:"@type,omitempty"`
	Format string `json:"format,omitempty"`
	Width  int    `json:"width,omitempty"`
	Height int    `json:"height,omitempty"`
	Chars  string `json:"chars,omitempty"`
}

// NewManifest has one canvas for each page. Text with no layout gets one blank canvas, as a
// manifest must have at least one.
func NewManifest(document *ocr.Document, at Addresses) Manifest {
	manifest := Manifest{
		Context: presentationContext, ID: at.Base + "/manifest", Type: "sc:Manifest",
		Label:   plain(document.Title),
		NavDate: navDate(document.Date),
		Related: resource{ID: at.Page, Format: "text/html"},
		Service: service{
			Context: searchContext, ID: at.Base + "/search", Profile: "http://iiif.io/api/search/1/search",
			Service: &service{ID: at.Base + "/autocomplete", Profile: "http://iiif.io/api/search/1/autocomplete"},
		},
	}
	if manifest.Label == "" {
		manifest.Label = plain(document.ID)
	}
	if document.Date != "" {
		manifest.Metadata = append(manifest.Metadata, pair{"date", document.Date})
	}
	for _, key := range slices.Sorted(maps.Keys(document.Meta)) {
		manifest.Metadata = append(manifest.Metadata, pair{plain(key), plain(document.Meta[key])})
	}
	pages := document.Pages
	if len(pages) == 0 {
		pages = []ocr.Page{{}}
	}
	canvases := make([]canvas, len(pages))
	for i, page := range pages {
		canvases[i] = newCanvas(page, i, at)
	}
	manifest.Sequences = []sequence{{"sc:Sequence", canvases}}
	return manifest
}

func newCanvas(page ocr.Page, index int, at Addresses) canvas {
	size := scan.Size(page)
	if size.X <= 0 || size.Y <= 0 {
		size = image.Pt(1000, 1414)
	}
	c := canvas{at.canvas(index), "sc:Canvas", fmt.Sprint(index + 1), size.X, size.Y, []annotation{}}
	if page.Image != nil {
		c.Images = append(c.Images, annotation{
			ID: c.ID + "/scan", Type: "oa:Annotation", Motivation: "sc:painting", On: c.ID,
			Resource: resource{ID: at.Image(index + 1), Type: "dctypes:Image", Format: page.Image.MediaType, Width: size.X, Height: size.Y},
		})
	}
	return c
}

// plain keeps text from being taken for HTML, which IIIF tells by a leading < and a trailing >.
func plain(text string) string {
	if len(text) > 1 && text[0] == '<' && text[len(text)-1] == '>' {
		return " " + text
	}
	return text
}

func navDate(date string) string {
	for _, layout := range []string{time.DateOnly, "2006-01", "2006"} {
		if day, err := time.Parse(layout, date); err == nil {
			return day.Format(time.RFC3339)
		}
	}
	return ""
}
