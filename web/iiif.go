package web

import (
	"errors"
	"maps"
	"net/http"
	"slices"
	"strings"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/web/internal/iiif"
)

func iiifPath(id string) string { return apiRoot + documentPath(id) + "/iiif" }

// iiifDocument loads the route's document. Any site's viewer may read the answer.
func (s *Server) iiifDocument(c *request) (*ocrsearch.Record, iiif.Addresses, error) {
	c.Header("Access-Control-Allow-Origin", "*")
	id := c.id()
	record, err := s.archive.Document(c.ctx, id)
	return record, iiif.Addresses{
		Base:  s.absolute(c.Request, iiifPath(id)),
		Page:  s.absolute(c.Request, documentPath(id)),
		Image: func(page int) string { return s.absolute(c.Request, imagePath(id, page)) },
	}, err
}

func (s *Server) iiifManifest(c *request) error {
	record, at, err := s.iiifDocument(c)
	if err != nil {
		return err
	}
	return c.json(http.StatusOK, iiif.NewManifest(&record.Document, at))
}

// iiifSearch takes mode as well as the specification's q and motivation.
func (s *Server) iiifSearch(c *request) error {
	record, at, err := s.iiifDocument(c)
	if err != nil {
		return err
	}
	mode, err := ocrsearch.ParseMode(c.Query("mode"))
	if err != nil {
		return err
	}
	var matches []ocrsearch.Match
	if asksForText(c) {
		if matches, err = s.textMatches(c, record, ocrsearch.SearchRequest{Query: c.Query("q"), Mode: mode}); err != nil {
			return err
		}
	}
	hits := make([]iiif.Match, len(matches))
	for i, match := range matches {
		hits[i].Span = match.Span
		hits[i].Before, hits[i].After = passage(record.Text, match.Span, 15)
	}
	ignored := ignoredParameters(c, "q", "motivation", "mode")
	return c.json(http.StatusOK, iiif.NewAnnotationList(&record.Document, hits, at, c.Request.URL.RawQuery, ignored))
}

// iiifAutocomplete offers the archive's completions that this document has a match for.
func (s *Server) iiifAutocomplete(c *request) error {
	const asked, offered = 30, 10
	record, at, err := s.iiifDocument(c)
	if err != nil {
		return err
	}
	n := numbers{values: c.Request.URL.Query()}
	least := max(1, n.get("min", 1, 0, maxNumber))
	if n.err != nil {
		return n.err
	}
	list := iiif.NewTermList(at, c.Request.URL.RawQuery, ignoredParameters(c, "q", "motivation", "min"))
	if !asksForText(c) {
		return c.json(http.StatusOK, list)
	}
	completions, err := s.archive.Complete(c.ctx, c.Query("q"), asked)
	if err != nil {
		return err
	}
	for _, completion := range completions {
		matches, err := s.textMatches(c, record, ocrsearch.SearchRequest{Query: completion.Query, Literal: true})
		if err != nil {
			return err
		}
		if len(matches) >= least && len(list.Terms) < offered {
			list.Add(at, completion.Query, len(matches))
		}
	}
	return c.json(http.StatusOK, list)
}

// textMatches are the matches in the record's text; a query with no term has none.
func (s *Server) textMatches(c *request, record *ocrsearch.Record, asked ocrsearch.SearchRequest) ([]ocrsearch.Match, error) {
	matches, err := s.archive.Matches(c.ctx, record.ID, asked)
	if bad, ok := errors.AsType[*ocrsearch.SearchError](err); ok && bad.Code == "empty_query" {
		return nil, nil
	}
	// A span can miss the text if the document was imported again between the two reads.
	return slices.DeleteFunc(matches, func(m ocrsearch.Match) bool { return m.Field != "" || checkSpan(record.Text, m.Span) != nil }), err
}

// asksForText reports whether the motivation admits a transcription, the only kind of annotation here.
func asksForText(c *request) bool {
	motivations := strings.Fields(c.Query("motivation"))
	return len(motivations) == 0 || slices.Contains(motivations, "painting") || slices.Contains(motivations, "sc:painting")
}

func ignoredParameters(c *request, known ...string) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(c.Request.URL.Query())), func(name string) bool { return slices.Contains(known, name) })
}
