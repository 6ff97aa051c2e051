package format

import (
	"archive/zip"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ocrsearch/ocrsearch/indexer/format/internal/markup"
	"github.com/ocrsearch/ocrsearch/internal/input"
)

// workbook is an Excel file. Only the values of its cells are read.
type workbook struct {
	files   *zip.Reader
	strings []string
	// isDate says of each cell style whether it shows a number as a date.
	isDate []bool
	epoch  time.Time
}

var (
	worksheetName = regexp.MustCompile(`^xl/worksheets/[^/]+\.xml$`)
	// literalInFormat is the parts of a number format that are not codes.
	literalInFormat = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|\\.|(?i)general`)
)

func isWorkbook(files *zip.Reader) bool {
	return slices.ContainsFunc(files.File, func(f *zip.File) bool { return f.Name == "xl/workbook.xml" })
}

func scanWorkbook(j *job, take recordSink) error {
	files, err := openZip(j.content)
	if err != nil {
		return err
	}
	book := workbook{files: files, epoch: time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)}
	if err := book.readTables(); err != nil {
		return err
	}
	first, found := "", false
	for _, f := range files.File {
		if !worksheetName.MatchString(f.Name) {
			continue
		}
		rows, err := book.rows(f.Name)
		if err != nil {
			return err
		}
		if h := findHeader(slices.Values(rows), j.options.Columns); h.score() > 0 {
			h.scan(j, slices.Values(rows), take)
			found = true
		} else if first == "" && len(rows) > 0 {
			first = strings.Join(rows[0].cells, ", ")
		}
	}
	if !found {
		return noHeaderError(first)
	}
	return nil
}

// parse does nothing for a part that the workbook lacks.
func (w *workbook) parse(name string, visit markup.Visitor) error {
	at := slices.IndexFunc(w.files.File, func(f *zip.File) bool { return f.Name == name })
	if at < 0 {
		return nil
	}
	part, err := w.files.File[at].Open()
	if err == nil {
		defer func() { _ = part.Close() }()
		_, err = markup.ParseXML(limited(part, 4*maxTextSize), visit)
	}
	if placed := new(input.Error); errors.As(err, &placed) {
		return fmt.Errorf("%s in the workbook: %w", name, placed.Err)
	}
	return err
}

func (w *workbook) readTables() error {
	formats := map[string]string{}
	visit := func(n *markup.Node) (bool, error) {
		switch n.Name {
		case "si":
			w.strings = append(w.strings, richText(n))
			return true, nil
		case "workbookpr":
			if oneOf(n.Attr("date1904"), "1 true") {
				w.epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
			}
		case "numfmt":
			formats[n.Attr("numfmtid")] = literalInFormat.ReplaceAllString(n.Attr("formatcode"), "")
		case "cellxfs":
			for style := range n.All("xf") {
				id := style.Number("numfmtid")
				builtIn := id >= 14 && id <= 17 || id == 22 || id >= 27 && id <= 31 || id == 36 || id >= 50 && id <= 58
				w.isDate = append(w.isDate, builtIn || strings.ContainsAny(formats[style.Attr("numfmtid")], "dyDY"))
			}
		}
		return false, nil
	}
	return errors.Join(w.parse("xl/workbook.xml", visit), w.parse("xl/styles.xml", visit), w.parse("xl/sharedStrings.xml", visit))
}

// richText leaves out the phonetic guides that Japanese Excel adds.
func richText(n *markup.Node) string {
	var text strings.Builder
	n.Walk(func(below *markup.Node) bool {
		if below.Name == "t" {
			text.WriteString(below.OwnText())
		}
		return below.Name != "rph"
	})
	return strings.ReplaceAll(text.String(), "_x000D_", "\r")
}

func (w *workbook) rows(name string) ([]row, error) {
	const maxColumns, maxCells = 1024, 20_000_000
	var rows []row
	cells := 0
	err := w.parse(name, func(n *markup.Node) (bool, error) {
		if n.Name != "row" {
			return false, nil
		}
		r := row{line: max(int(n.Number("r")), len(rows)+1)}
		for cell := range n.All("c") {
			column := 0
			for _, letter := range strings.TrimRight(cell.Attr("r"), "0123456789") {
				column = min(column*26+int(letter-'A')+1, maxColumns)
			}
			if value := w.value(cell); value != "" || column <= 0 {
				r.cells = append(padded(r.cells, max(column-1, len(r.cells))), value)
			}
		}
		if cells += len(r.cells) + 1; cells > maxCells {
			return true, fmt.Errorf("more cells than the limit of %d; save it as CSV", maxCells)
		}
		rows = append(rows, r)
		return true, nil
	})
	return rows, err
}

func (w *workbook) value(cell *markup.Node) string {
	value := cell.Child("v").OwnText()
	switch cell.Attr("t") {
	case "inlineStr":
		return richText(cell)
	case "s":
		if index, err := strconv.Atoi(value); err == nil && index >= 0 && index < len(w.strings) {
			return w.strings[index]
		}
		return ""
	case "", "n":
		number, err := strconv.ParseFloat(value, 64)
		if style := int(cell.Number("s")); err == nil && style >= 0 && style < len(w.isDate) && w.isDate[style] && math.Abs(number) < 3e6 {
			return w.epoch.AddDate(0, 0, int(math.Floor(number))).Format(time.DateOnly)
		} else if err == nil && math.Abs(number) < 1e18 {
			return strconv.FormatFloat(number, 'f', -1, 64)
		}
	}
	return value
}
