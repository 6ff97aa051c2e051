package format

import (
	"errors"
	"io"
	"strings"

	"github.com/ocrsearch/ocrsearch/indexer/format/internal/markup"
	"github.com/ocrsearch/ocrsearch/internal/input"
)

// The columns of Tesseract's TSV.
const (
	tsvLevel = iota
	tsvPage
	tsvBlock
	tsvParagraph
	tsvLine
	tsvWord
	tsvLeft
	tsvTop
	tsvWidth
	tsvHeight
	tsvConfidence
	tsvText
)

// readTesseractTSV splits at tabs only: Tesseract quotes nothing, so a word may start with a quote.
func readTesseractTSV(r io.Reader, into *assembler) error {
	var page *draftPage
	var pageNumber, lineNumber string
	endPage := func() error {
		if page == nil {
			return nil
		}
		page.lines = mendColumns(page.lines)
		return into.addPage(*page)
	}
	for line, err := range (&input.File{Reader: r}).Lines() {
		if err != nil {
			return err
		}
		cells := strings.SplitN(line.Text(), "\t", tsvText+1)
		if !allDigits(cells[tsvLevel]) {
			continue
		}
		if len(cells) < tsvText {
			return atLine(line.Number, errors.New("a row lacks some of Tesseract's twelve columns; the file is cut short or damaged"))
		}
		number := func(column int) float64 { return markup.Number(cells[column]) }
		box := sized(number(tsvLeft), number(tsvTop), number(tsvWidth), number(tsvHeight))
		if page == nil || cells[tsvLevel] == "1" || cells[tsvPage] != pageNumber {
			if err := endPage(); err != nil {
				return err
			}
			page, pageNumber, lineNumber = &draftPage{}, cells[tsvPage], ""
		}
		if place := strings.Join(cells[tsvBlock:tsvWord], " "); cells[tsvLevel] >= "4" && place != lineNumber {
			page.lines, lineNumber = append(page.lines, draftLine{}), place
		}
		switch last := len(page.lines) - 1; {
		case cells[tsvLevel] == "1":
			page.width, page.height = box[right], box[bottom]
		case cells[tsvLevel] == "4":
			page.lines[last].box = box
		case cells[tsvLevel] == "5" && len(cells) > tsvText:
			page.lines[last].pieces = append(page.lines[last].pieces, piece{text: cells[tsvText], box: box, confidence: number(tsvConfidence) / 100})
		}
	}
	return endPage()
}
