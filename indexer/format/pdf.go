package format

import (
	"bytes"
	"cmp"
	"fmt"
	"image"
	"io"
	"slices"
	"unicode"

	"github.com/ocrsearch/ocrsearch/indexer/format/internal/pdf"
	"github.com/ocrsearch/ocrsearch/indexer/format/internal/picture"
	"github.com/ocrsearch/ocrsearch/internal/text"
	"github.com/ocrsearch/ocrsearch/ocr"
)

const (
	// shownDPI is enough to read small print on a screen, and recognisedDPI is what Tesseract likes.
	shownDPI      = 150
	recognisedDPI = 300
	maxDrawn      = 40_000_000
)

func readPDF(j *job) error {
	data, err := j.content.randomAccess(maxFileSize)
	if err != nil {
		return err
	}
	file, err := pdf.Open(j.ctx, data)
	if err != nil {
		return err
	}
	pages := j.newPageQueue()
	// Sending may wait for other files, which must not be kept waiting for this one's worker.
	if err := j.queuePDF(file, pages); err != nil {
		return err
	}
	return pages.send()
}

func (j *job) queuePDF(file *pdf.File, pages *pageQueue) error {
	defer file.Close()
	if file.Pages > maxPages {
		return errTooManyPages
	}
	for index := 0; index < file.Pages && !pages.failed(); index++ {
		work, err := j.pdfPage(file, index)
		if err != nil {
			work = func() (draftPage, error) { return draftPage{}, err }
		}
		pages.add(work)
	}
	return nil
}

// pdfPage does what needs PDFium, and returns the rest of the work on a page.
func (j *job) pdfPage(file *pdf.File, index int) (func() (draftPage, error), error) {
	page, err := file.Page(index)
	if err != nil {
		return nil, err
	}
	draft := draftPage{width: page.Width, height: page.Height, lines: mendColumns(pdfLines(page.Characters))}
	needsOCR := !page.Blank && isScan(page)
	if needsOCR {
		if _, missing := j.tesseract(); missing != nil {
			needsOCR = false
			j.unread, j.unreadCause = append(j.unread, index+1), missing
		}
	}
	if j.options.DryRun || !needsOCR && !j.keepsImages() {
		return func() (draftPage, error) { return draft, nil }, nil
	}
	if frame, found := embeddedFrame(page.JPEG); found {
		frame.DPI = page.ScanDPI
		if needsOCR {
			return func() (draftPage, error) { return j.scanFrame(frame) }, nil
		}
		if draft.image, err = frame.Stored(nil); err == nil {
			return func() (draftPage, error) { return draft, nil }, nil
		}
	}
	dpi := min(max(page.ScanDPI, shownDPI), recognisedDPI)
	if needsOCR {
		dpi = min(max(cmp.Or(page.ScanDPI, recognisedDPI), shownDPI), 2*recognisedDPI)
	}
	drawn, err := file.Draw(page, dpi, maxDrawn)
	return func() (draftPage, error) { return j.drawnPage(draft, drawn, needsOCR) }, err
}

func (j *job) drawnPage(draft draftPage, drawn *image.RGBA, needsOCR bool) (_ draftPage, err error) {
	if needsOCR {
		if draft, err = j.recognise(drawn, 72*float64(drawn.Rect.Dx())/draft.width); err != nil {
			return draft, err
		}
	}
	if j.keepsImages() {
		draft.image, err = picture.Store(drawn)
	}
	return draft, err
}

// isScan is true of a page with no text.
func isScan(page *pdf.Page) bool {
	return !slices.ContainsFunc(page.Characters, func(c pdf.Character) bool { return unicode.IsLetter(c.Rune) || unicode.IsDigit(c.Rune) })
}

// embeddedFrame takes a page's JPEG as it is, which is quicker and sharper than drawing it. PDF
// obeys no EXIF orientation, and may invert CMYK, so those are left to be drawn.
func embeddedFrame(jpeg []byte) (picture.Frame, bool) {
	frames, err := picture.Open(io.NewSectionReader(bytes.NewReader(jpeg), 0, int64(len(jpeg))), 1)
	if err != nil || !frames[0].Plain() {
		return picture.Frame{}, false
	}
	return frames[0], true
}

// pdfLines follows PDFium's line ends, but for those that it puts between the characters of a
// vertical line; and it ends a vertical line, which PDFium does not, where the next one begins.
func pdfLines(characters []pdf.Character) []draftLine {
	var lines []draftLine
	var line draftLine
	var word []glyph
	var previous pdf.Character
	endWord := func() { line.pieces, word = append(line.pieces, piecesOf(word)...), nil }
	endLine := func() {
		if endWord(); len(line.pieces) > 0 {
			lines = append(lines, line)
		}
		line = draftLine{}
	}
	spaced, broken, count := false, false, 0
	for _, c := range characters {
		if unicode.IsSpace(c.Rune) {
			spaced, broken = true, broken || c.Rune == '\n' || c.Rune == '\r'
			continue
		}
		down := below(previous.Box, c.Box)
		switch {
		case down && (line.vertical || count == 1 && (text.IsCJK(previous.Rune) || text.IsCJK(c.Rune))):
			line.vertical = true
		case broken && (line.vertical || !alongside(previous.Box, c.Box)), count > 0 && !down && apart(previous.Box, c.Box):
			endLine()
			count = 0
		}
		if spaced {
			endWord()
		}
		word = append(word, glyph{text: string(c.Rune), box: c.Box})
		previous, spaced, broken, count = c, false, false, count+1
	}
	endLine()
	return lines
}

// below is true if the second box stands under the first, within three characters.
func below(first, second ocr.Box) bool {
	size := max(boxWidth(first), boxHeight(first), boxWidth(second))
	drop := middle(second[top], second[bottom]) - middle(first[top], first[bottom])
	shift := middle(second[left], second[right]) - middle(first[left], first[right])
	return drop > size/8 && drop < 4*size && max(shift, -shift) < min(drop, size)/2
}

// alongside is true if the second box goes on from the first, to the right.
func alongside(first, second ocr.Box) bool {
	level := middle(second[top], second[bottom])
	return level > first[top] && level < first[bottom] && second[left] >= first[left] && second[left]-first[right] < 2*boxHeight(first)
}

// apart is true if the boxes share neither a row nor a column.
func apart(first, second ocr.Box) bool {
	return (second[top] > first[bottom] || second[bottom] < first[top]) && (second[left] > first[right] || middle(second[left], second[right]) < first[left])
}

// unreadFault words which pages of a PDF were scans that could not be read.
func (j *job) unreadFault() error {
	return fmt.Errorf("%d of the pages have no text, page %d the first: %w", len(j.unread), j.unread[0], j.unreadCause)
}
