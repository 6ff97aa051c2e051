package format

import (
	"errors"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/ocrsearch/ocrsearch/indexer/format/internal/markup"
	"github.com/ocrsearch/ocrsearch/internal/input"
)

// The levels of Tesseract's TSV that matter. Blocks and paragraphs come between page and line.
const (
	tsvPage = 1
	tsvLine = 4
	tsvWord = 5
)

// tesseractColumns finds the columns by name, since the table may have been through a spreadsheet
// or a data frame. It is nil for any other table.
func tesseractColumns(h header) map[string]int {
	columns := map[string]int{}
	for at, name := range h.names {
		columns[plainName(name)] = at
	}
	for name := range strings.FieldsSeq("level pagenum blocknum parnum linenum left top width height conf text") {
		if _, found := columns[name]; !found {
			return nil
		}
	}
	return columns
}

// tesseractTable reads a table that has those columns.
type tesseractTable struct {
	header
	// quoted is false of what Tesseract wrote itself, where a quote is a character of its word.
	quoted bool
}

func (h tesseractTable) rows(file *input.File) iter.Seq[row] {
	if h.quoted {
		return delimitedRows(file.Lines(), h.delimiter)
	}
	return func(yield func(row) bool) {
		for line, err := range file.Lines() {
			if !yield(row{line.Number, strings.Split(line.Text(), "\t"), err}) {
				return
			}
		}
	}
}

func (h tesseractTable) read(text io.Reader, into *assembler) error {
	columns := tesseractColumns(h.header)
	var page *draftPage
	var pageNumber float64
	var linePlace []float64
	endPage := func() error {
		if page == nil {
			return nil
		}
		page.lines = mendColumns(page.lines)
		return into.addPage(*page)
	}
	for r := range h.rows(&input.File{Reader: text}) {
		if r.err != nil {
			return atLine(r.line, r.err)
		}
		cells := padded(r.cells, max(len(r.cells), len(h.names)))
		number := func(name string) float64 { return markup.Number(cells[columns[name]]) }
		level := number("level")
		if r.line <= h.line || level < tsvPage || level > tsvWord {
			continue
		}
		if len(r.cells) <= columns["conf"] {
			return atLine(r.line, errors.New("a row lacks some of Tesseract's columns; the file is cut short or damaged"))
		}
		if page == nil || level == tsvPage || number("pagenum") != pageNumber {
			if err := endPage(); err != nil {
				return err
			}
			page, pageNumber, linePlace = &draftPage{}, number("pagenum"), nil
		}
		if place := []float64{number("blocknum"), number("parnum"), number("linenum")}; level >= tsvLine && !slices.Equal(place, linePlace) {
			page.lines, linePlace = append(page.lines, draftLine{}), place
		}
		box := sized(number("left"), number("top"), number("width"), number("height"))
		switch last := len(page.lines) - 1; level {
		case tsvPage:
			page.width, page.height = box[right], box[bottom]
		case tsvLine:
			page.lines[last].box = box
		case tsvWord:
			page.lines[last].pieces = append(page.lines[last].pieces, piece{text: cells[columns["text"]], box: box, confidence: number("conf") / 100})
		}
	}
	return endPage()
}
