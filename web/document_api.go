package web

import (
	"errors"
	"net/http"
	"net/url"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// documentAPI leaves out who made each correction: the names of staff are what they log in with.
func (s *Server) documentAPI(c *request) error {
	record, err := s.archive.Document(c.ctx, c.id())
	if err != nil {
		return err
	}
	for _, corrections := range [][]ocrsearch.Correction{record.Corrections, record.Stale} {
		for i := range corrections {
			corrections[i].Author = ""
		}
	}
	return c.json(http.StatusOK, record)
}

func (s *Server) documentText(c *request) error {
	record, err := s.archive.Document(c.ctx, c.id())
	if err != nil {
		return err
	}
	text := record.Corrected
	switch which := c.Query("text"); which {
	case "original":
		text = record.Text
	case "", "corrected":
	default:
		return invalid("text is %.40q: give corrected or original", which)
	}
	const mediaType = "text/plain; charset=utf-8"
	c.attach(record.ID+".txt", mediaType)
	return c.send(http.StatusOK, mediaType, []byte(text))
}

func (s *Server) matchesAPI(c *request) error {
	asked, err := parseSearch(c.Request.URL.Query())
	if err != nil {
		return err
	}
	matches, err := s.archive.Matches(c.ctx, c.id(), asked)
	if err != nil {
		return err
	}
	return c.list(len(matches), "matches", listed(matches))
}

func (s *Server) deleteAPI(c *request) error {
	return c.acted(s.archive.Delete(c.ctx, c.staff, c.id()))
}

// recordAndSpan loads the route's document, and reads start and end as a span of its OCR.
func (s *Server) recordAndSpan(c *request, values url.Values) (*ocrsearch.Record, ocr.Span, error) {
	n := numbers{values: values}
	span := ocr.Span{Start: n.get("start", 0, 0, maxNumber), End: n.get("end", 0, 0, maxNumber)}
	if n.err != nil {
		return nil, span, n.err
	}
	record, err := s.archive.Document(c.ctx, c.id())
	if err != nil {
		return nil, span, err
	}
	return record, span, checkSpan(record.Text, span)
}

// recordLoader serves the rows of one page, which often share documents. It gives nil for a
// document that has been deleted since the rows were listed.
type recordLoader func(id string) (*ocrsearch.Record, error)

func (s *Server) newRecords(c *request) recordLoader {
	loaded := map[string]*ocrsearch.Record{}
	return func(id string) (*ocrsearch.Record, error) {
		if record, ok := loaded[id]; ok {
			return record, nil
		}
		record, err := s.archive.Document(c.ctx, id)
		if errors.Is(err, ocrsearch.ErrNotFound) {
			record, err = nil, nil
		}
		loaded[id] = record
		return record, err
	}
}
