package format

import (
	"fmt"
	"strings"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// readPlainText makes one document of a file. Form feeds part its pages.
func readPlainText(j *job) error {
	file, err := j.text()
	if err != nil {
		return err
	}
	text, err := file.Text(maxTextSize)
	if err != nil {
		return err
	}
	document := ocr.Document{Text: strings.TrimSuffix(text, "\x1a")}
	if strings.Count(text, "\f") >= maxPages {
		return errTooManyPages
	}
	if strings.Contains(text, "\f") {
		document.Pages = splitPages(document.Text)
	}
	j.wholeFile(document, nil)
	return nil
}

var errTooManyPages = fmt.Errorf("more pages than the limit of %d; split the file", maxPages)

// splitPages gives text its pages. Tesseract and pdftotext also end the last with a form feed.
func splitPages(text string) []ocr.Page {
	var pages []ocr.Page
	start := 0
	for part := range strings.SplitSeq(text, "\f") {
		if end := start + len(part); end < len(text) || strings.TrimSpace(part) != "" || len(pages) == 0 {
			pages = append(pages, ocr.Page{Span: ocr.Span{Start: start, End: end}})
		}
		start += len(part) + 1
	}
	return pages
}
