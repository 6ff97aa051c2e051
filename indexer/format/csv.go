package format

// encoding/csv stops at a stray quote or, when told to be lazy, swallows the rows after it. OCR
// is full of stray quotes, so rows are split here: a quote opens a cell only if the cell then
// closes properly, and is otherwise a character like any other.

import (
	"errors"
	"iter"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/input"
)

// row is a row of a sheet, or the fault that spoilt it.
type row struct {
	line  int
	cells []string
	err   error
}

var errOpenQuote = errors.New("a quoted cell never ends; the file is cut short, or a quote inside a cell needs doubling")

// delimitedRows splits lines at delimiter.
func delimitedRows(lines iter.Seq2[input.Line, error], delimiter string) iter.Seq[row] {
	return func(yield func(row) bool) {
		next, stop := iter.Pull2(lines)
		defer stop()
		splitter := rowSplitter{next: next, delimiter: delimiter}
		for splitter.fill(0) {
			if !yield(splitter.row()) {
				return
			}
		}
	}
}

type pendingLine struct {
	number int
	text   string
	err    error
}

type rowSplitter struct {
	next      func() (input.Line, error, bool)
	delimiter string
	// pending starts with the line that is being split.
	pending []pendingLine
	// width is the most cells that a row has had.
	width int
}

// fill reports whether there is a line at that distance from the present one.
func (s *rowSplitter) fill(distance int) bool {
	for len(s.pending) <= distance {
		line, err, more := s.next()
		if !more {
			return false
		}
		s.pending = append(s.pending, pendingLine{line.Number, line.Text(), err})
	}
	return true
}

func (s *rowSplitter) row() row {
	result := row{line: s.pending[0].number, err: s.pending[0].err}
	for rest, more := s.pending[0].text, true; more; {
		var cell string
		if opened, quoted := strings.CutPrefix(strings.TrimLeft(rest, " "), `"`); quoted {
			text, after, lines, err := s.quotedCell(opened)
			if err == nil {
				s.pending = s.pending[lines:]
				result.cells = append(result.cells, text)
				rest, more = strings.CutPrefix(after, s.delimiter)
				continue
			}
			if err != errStrayQuote && (err != errOpenQuote || s.delimiter != "\t") {
				// The rest of the cell is among the lines that follow, and is no row.
				s.pending, result.err = s.pending[lines:], err
				break
			}
		}
		cell, rest, more = strings.Cut(rest, s.delimiter)
		result.cells = append(result.cells, cell)
	}
	s.pending, s.width = s.pending[1:], max(s.width, len(result.cells))
	return result
}

var errStrayQuote = errors.New("the quote opens no cell")

// quotedCell reads from after an opening quote. It returns the cell, what follows its closing
// quote, and how many more lines it took.
func (s *rowSplitter) quotedCell(rest string) (cell, after string, lines int, err error) {
	var text strings.Builder
	var spoilt error
	// wholeRows counts the lines taken that would be rows by themselves.
	wholeRows := 0
	for {
		before, beyond, found := strings.Cut(rest, `"`)
		text.WriteString(before)
		switch after = strings.TrimLeft(beyond, " "); {
		case !found && (text.Len() > maxTextSize || !s.fill(lines+1)):
			if lines > 0 && wholeRows == lines {
				return "", "", 0, errStrayQuote
			}
			return "", "", lines, errOpenQuote
		case !found:
			lines++
			text.WriteByte('\n')
			if rest = s.pending[lines].text; s.pending[lines].err != nil {
				spoilt = s.pending[lines].err
			}
			if s.width > 1 && strings.Count(rest, s.delimiter) >= s.width-1 {
				wholeRows++
			}
		case strings.HasPrefix(beyond, `"`):
			text.WriteByte('"')
			rest = beyond[1:]
		case after != "" && !strings.HasPrefix(after, s.delimiter), s.delimiter == "\t" && lines > 0 && wholeRows == lines:
			return "", "", 0, errStrayQuote
		default:
			return text.String(), after, lines, spoilt
		}
	}
}
