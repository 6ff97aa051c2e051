// Package evaluation measures a search against judgments of what it should find. It reads and
// writes TREC's files, and its measures agree with trec_eval's.
package evaluation

import (
	"encoding/csv"
	"net/url"
	"slices"
	"strings"
	"unicode"

	"github.com/ocrsearch/ocrsearch/internal/input"
)

// MaxFileSize is the largest file of topics or judgments, in bytes.
const MaxFileSize = 256 << 20

// row is a line that is neither empty nor a comment.
type row struct {
	line  int
	cells []string
}

// readRows splits lines at the separator that the file uses, or else at white space.
func readRows(content string) (rows []row, spaced bool) {
	separator := separatorOf(content)
	number := 0
	for line := range strings.Lines(content) {
		number++
		cells := splitLine(line, separator)
		for len(cells) > 0 && cells[len(cells)-1] == "" {
			cells = cells[:len(cells)-1]
		}
		if len(cells) > 0 && !isComment(cells) {
			rows = append(rows, row{number, cells})
		}
	}
	return withoutEmptyColumns(withoutTitle(rows)), separator == 0
}

// withoutTitle drops lone cells at the top, if an empty row parts them from the rest. With none, a
// lone cell may as well be a row that lacks its other cells.
func withoutTitle(rows []row) []row {
	first := slices.IndexFunc(rows, func(r row) bool { return len(r.cells) > 1 })
	if first > 0 && first <= headerReach && rows[first].line > rows[first-1].line+1 {
		return rows[first:]
	}
	return rows
}

func withoutEmptyColumns(rows []row) []row {
	filled := map[int]bool{}
	for _, r := range rows {
		for i, cell := range r.cells {
			filled[i] = filled[i] || cell != ""
		}
	}
	for i, r := range rows {
		column := -1
		rows[i].cells = slices.DeleteFunc(r.cells, func(string) bool {
			column++
			return !filled[column]
		})
	}
	return rows
}

// isComment spares a topic that is numbered #1.
func isComment(cells []string) bool {
	rest, marked := strings.CutPrefix(cells[0], "#")
	return marked && (len(cells) == 1 || rest == "" || !unicode.IsDigit(rune(rest[0]))) ||
		strings.EqualFold(cells[0], "sep=") || strings.HasPrefix(cells[0], "```")
}

// separatorOf gives the mark that ends the first cell of most lines, or 0 for white space.
func separatorOf(content string) rune {
	const marks = "\t,;| "
	var counts [len(marks)]int
	for line := range strings.Lines(content) {
		line = strings.Trim(line, " \n")
		at := strings.IndexAny(line, marks)
		if tab := strings.IndexByte(line, '\t'); tab >= 0 {
			at = tab
		}
		if at >= 0 {
			counts[strings.IndexByte(marks, line[at])]++
		}
	}
	most := slices.Max(counts[:])
	if mark := marks[slices.Index(counts[:], most)]; mark != ' ' && most > 0 {
		return rune(mark)
	}
	return 0
}

func splitLine(line string, separator rune) []string {
	if separator == 0 {
		return strings.Fields(line)
	}
	cells := strings.Split(line, string(separator))
	if strings.Contains(line, `"`) {
		reader := csv.NewReader(strings.NewReader(line))
		reader.Comma = separator
		// Quotes that no spreadsheet would have written are part of the text.
		if unquoted, err := reader.Read(); err == nil {
			cells = unquoted
		}
	}
	for i := range cells {
		cells[i] = strings.TrimSpace(cells[i])
	}
	return cells
}

// heading gives a cell in the form that the lists of column names have.
func heading(cell string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, cell)
}

// column finds the first of the names among a row's cells, or gives -1.
func (r row) column(names ...string) int {
	for _, name := range names {
		at := slices.IndexFunc(r.cells, func(cell string) bool {
			return heading(cell) == name && !strings.ContainsFunc(cell, unicode.IsDigit)
		})
		if at >= 0 {
			return at
		}
	}
	return -1
}

func (r row) cell(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

// headerReach is how many rows a title above the header may take.
const headerReach = 5

func readContent(file *input.File) (string, error) {
	content, err := file.Text(MaxFileSize)
	return strings.ReplaceAll(content, "\uFEFF", ""), err
}

// Name is an id as TREC's files must have it: its white space is written as in a URL (%20).
func Name(id string) string {
	breaks := func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }
	if !strings.ContainsFunc(id, breaks) {
		return id
	}
	var name strings.Builder
	for _, r := range id {
		if breaks(r) {
			name.WriteString(url.PathEscape(string(r)))
		} else {
			name.WriteRune(r)
		}
	}
	return name.String()
}
