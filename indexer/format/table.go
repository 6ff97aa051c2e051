package format

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/input"
)

// headerSearch is how many rows may stand above the header.
const headerSearch = 20

// header is the row that names a table's columns.
type header struct {
	// line is 0 for a table that has none, whose columns were given by number.
	line    int
	names   []string
	columns roles
	// delimiter is empty for a workbook.
	delimiter string
}

// score is how many columns have a role. A header needs text, or else something to join by.
func (h header) score() int {
	if h.names == nil || !h.columns.has(textRole) && !h.columns.has(idRole) && !h.columns.has(fileRole) {
		return 0
	}
	return len(slices.DeleteFunc(h.columns[:], func(column int) bool { return column < 0 }))
}

func blank(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return strings.Trim(cell, " \t\u3000\u00a0\x1a") != "" })
}

// findHeader picks, among the first rows, the one that names the most columns.
func findHeader(rows iter.Seq[row], columns Columns) (best header) {
	seen := 0
	for r := range rows {
		if blank(r.cells) {
			continue
		}
		if numbered, found := columns.byNumber(len(r.cells)); found && seen == 0 && columns.find(r.cells).none() {
			return numbered
		}
		candidate := header{line: r.line, names: r.cells, columns: columns.find(r.cells)}
		for wanted, name := range columns.byRole() {
			if number, err := strconv.Atoi(name); err == nil && number >= 1 && number <= len(r.cells) && !candidate.columns.none() {
				candidate.columns[wanted] = number - 1
			}
		}
		if candidate.score() > best.score() {
			best = candidate
		}
		if seen++; seen > headerSearch {
			break
		}
	}
	return best
}

// byNumber makes the header of a table that has none, if the columns were given as numbers from 1.
func (c Columns) byNumber(width int) (header, bool) {
	numbered := header{columns: noRoles()}
	for wanted, name := range c.byRole() {
		if number, err := strconv.Atoi(name); err == nil && number >= 1 && number <= width {
			numbered.columns[wanted] = number - 1
		}
	}
	for number := range width {
		numbered.names = append(numbered.names, fmt.Sprint("column", number+1))
	}
	return numbered, numbered.score() > 0 && width > 1
}

// delimitedHeader tries each delimiter on the head of a file.
func delimitedHeader(head string, columns Columns) (best header) {
	for _, delimiter := range []string{"\t", ",", ";", "|"} {
		// A sheet of one column has no delimiter, and is read as if it had commas.
		if delimiter != "," && !strings.Contains(head, delimiter) {
			continue
		}
		found := findHeader(headRows(head, delimiter), columns)
		if found.score() > best.score() || found.score() == best.score() && len(found.names) > len(best.names) {
			best, best.delimiter = found, delimiter
		}
	}
	return best
}

func headRows(head, delimiter string) iter.Seq[row] {
	return delimitedRows((&input.File{Reader: strings.NewReader(head)}).Lines(), delimiter)
}

// fits reports whether the rows below a header are mostly as wide as it is. That tells a table
// from prose that happens to have a line such as "Title, Date".
func (h header) fits(head string) bool {
	fitting, all := 0, 0
	for r := range headRows(head, h.delimiter) {
		if r.line > h.line && !blank(r.cells) {
			if all++; len(r.cells) == len(h.names) {
				fitting++
			}
		}
	}
	return h.score() > 1 && fitting > 0 && 2*fitting >= all
}

func noHeaderError(firstRow string) error {
	first := []rune(singleSpaced(firstRow))
	return fmt.Errorf("no column of text, id or file name was recognised in %q; name them with --text-column and --id-column, by header or by number",
		string(first[:min(len(first), 80)]))
}

func scanDelimited(j *job, take recordSink) error {
	head := j.content.headText(j.options.Encoding)
	found := delimitedHeader(head, j.options.Columns)
	file, err := j.text()
	if err != nil {
		return err
	}
	if found.score() > 0 {
		found.scan(j, delimitedRows(file.Lines(), found.delimiter), take)
		return nil
	}
	for line, err := range file.Lines() {
		if err != nil {
			return err // The header is unknown because the encoding is.
		}
		if first := line.Text(); strings.TrimSpace(first) != "" {
			return noHeaderError(first)
		}
	}
	return errEmpty
}

func (h header) scan(j *job, rows iter.Seq[row], take recordSink) {
	count := 0
	for r := range rows {
		if r.err == nil && (r.line <= h.line || blank(r.cells) || slices.Equal(r.cells, h.names)) {
			continue
		}
		if count++; r.err == nil {
			r.cells, r.err = h.fit(r.cells)
		}
		if r.err != nil {
			take(r.line, record{}, r.err)
			continue
		}
		result := newRecord(h.names, r.cells, h.columns, j.options)
		if result.ID, result.Text = plainID(result.ID), strings.Trim(result.Text, " "); !h.columns.has(textRole) {
			take(r.line, result, errNoText)
			continue
		}
		if !h.columns.has(idRole) {
			if result.ID = fmt.Sprintf("%s/%d", j.source.Name, count); j.file.nameless {
				result.ID = streamID(result.Text)
			}
		}
		take(r.line, result, nil)
	}
}

// fit checks a row's width. Delimiters in a last column of text were just not quoted.
func (h header) fit(cells []string) ([]string, error) {
	width := len(h.names)
	switch {
	case len(cells) > width && h.columns[textRole] == width-1 && h.delimiter != "" && !blank(cells[width:]):
		return append(cells[:width-1], strings.Join(cells[width-1:], h.delimiter)), nil
	case len(cells) > width && h.delimiter != "" && !blank(cells[width:]):
		return nil, fmt.Errorf("%d cells under a header of %d; put quotes around a cell that holds %q", len(cells), width, h.delimiter)
	case len(cells) <= h.columns[textRole] && h.delimiter != "":
		return nil, errors.New("the row ends before its text; complete it, or put quotes around a cell that holds a line end")
	}
	return cells, nil
}
