package web

import (
	"bytes"
	"fmt"
	"image/jpeg"
	"net/http"
	"strconv"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/ocr"
	"github.com/ocrsearch/ocrsearch/web/internal/scan"
)

// Whether a strip has a box drawn around its span.
const boxed, unboxed = true, false

// stripView is an <img> of a strip, at half its size in pixels so that it is sharp on a dense screen.
type stripView struct {
	Path, Text    string
	Width, Height int
	Vertical      bool
}

// newStripView is nil for a span that has no place on a scan.
func newStripView(record *ocrsearch.Record, span ocr.Span, box bool) *stripView {
	if checkSpan(record.Text, span) != nil {
		return nil
	}
	strip, ok := scan.Plan(&record.Document, span)
	if !ok {
		return nil
	}
	path := fmt.Sprintf("%s%s/strip?start=%d&end=%d", apiRoot, documentPath(record.ID), span.Start, span.End)
	if !box {
		path += "&box=false"
	}
	return &stripView{path, record.Text[span.Start:span.End], (strip.Size.X + 1) / 2, (strip.Size.Y + 1) / 2, strip.Vertical}
}

func imagePath(id string, page int) string {
	return fmt.Sprintf("%s%s/pages/%d/image", apiRoot, documentPath(id), page)
}

// serveImage hands out a scan from the store. No part of the request ever names a file.
func (s *Server) serveImage(c *request) error {
	page, err := strconv.Atoi(c.Param("page"))
	if err != nil || page < 1 {
		return notFound("there is no page %.20q: pages count from 1", c.Param("page"))
	}
	picture, err := s.archive.Image(c.ctx, c.id(), page-1)
	if err != nil {
		return err
	}
	if picture.MediaType != "image/png" && picture.MediaType != "image/jpeg" {
		return notFound("the scan of that page is neither a PNG nor a JPEG")
	}
	if c.cacheImage(digest(picture.Data)) {
		return nil
	}
	return c.send(http.StatusOK, picture.MediaType, picture.Data)
}

func (s *Server) serveStrip(c *request) error {
	values, box := c.Request.URL.Query(), boxed
	if err := parseSwitches(values, []namedSwitch{{"box", &box}}); err != nil {
		return err
	}
	record, span, err := s.recordAndSpan(c, values)
	if err != nil {
		return err
	}
	strip, ok := scan.Plan(&record.Document, span)
	if !ok {
		return notFound("that text has no place on a scan")
	}
	picture, err := s.archive.Image(c.ctx, record.ID, strip.Page)
	if err != nil {
		return err
	}
	if c.cacheImage(digest(fmt.Append(nil, digest(picture.Data), strip))) {
		return nil
	}
	page, err := s.scans.Decode(c.ctx, picture.Data)
	if err != nil {
		return err
	}
	var body bytes.Buffer
	if err := jpeg.Encode(&body, strip.Draw(page, box), &jpeg.Options{Quality: 88}); err != nil {
		return err
	}
	return c.send(http.StatusOK, "image/jpeg", body.Bytes())
}

// cacheImage lets a picture be kept for a few minutes, as a document can be imported again under
// its id. It reports whether the client has this version.
func (c *request) cacheImage(version string) bool {
	c.Header("Access-Control-Allow-Origin", "*")
	c.Header("Cache-Control", "public, max-age=300")
	return c.unchanged(version)
}
