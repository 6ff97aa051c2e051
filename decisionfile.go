package ocrsearch

import (
	"cmp"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"golang.org/x/text/width"

	"github.com/ocrsearch/ocrsearch/internal/input"
	"github.com/ocrsearch/ocrsearch/internal/store"
)

const (
	// maxDecisionFile is some five million decisions.
	maxDecisionFile = 256 << 20
	// headerRows is how far down the header is looked for, under any titles.
	headerRows  = 20
	faultsNamed = 10
)

// The columns of a file of decisions, in the order written.
const (
	columnTerm = iota
	columnVariant
	columnVerdict
	columnNote
	columnAuthor
	columnTime
)

// decisionHeaders gives the headers that each column goes by. The first is the one written.
var decisionHeaders = [...][]string{
	columnTerm:    {"term", "centre", "center", "詞", "词", "詞語", "词语"},
	columnVariant: {"variant", "misreading", "變體", "变体"},
	columnVerdict: {"verdict", "decision", "status", "決定", "决定"},
	columnNote:    {"note", "notes", "comment", "備註", "备注"},
	columnAuthor:  {"author", "by", "作者"},
	columnTime:    {"time", "date", "時間", "时间", "日期"},
}

var verdictWords = map[Verdict][]string{
	Accepted:  {"accepted", "accept", "yes", "y", "true", "接受", "是"},
	Rejected:  {"rejected", "reject", "no", "n", "false", "拒絕", "拒绝", "否"},
	Undecided: {"undecided", "clear", "未決定", "未决定"},
}

// ExportDecisions writes the decisions in force as CSV, which a spreadsheet opens and
// ImportDecisions reads.
func (a *Archive) ExportDecisions(ctx context.Context, w io.Writer) error {
	decisions, err := a.store.Decisions(ctx)
	if err != nil {
		return err
	}
	var header []string
	for _, names := range decisionHeaders {
		header = append(header, names[0])
	}
	// Without the byte order mark, Excel takes UTF-8 for the local code page.
	header[0] = "\ufeff" + header[0]
	rows := [][]string{header}
	for _, d := range decisions {
		rows = append(rows, []string{asText(d.Term), asText(d.Variant), string(d.Verdict), asText(d.Note), asText(d.Author), d.Time.Format(time.RFC3339)})
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// formulaSigns start a formula in a spreadsheet, unless an apostrophe comes first.
const formulaSigns = "=+-@\t\r'"

func asText(cell string) string {
	if cell != "" && strings.Contains(formulaSigns, cell[:1]) {
		return "'" + cell
	}
	return cell
}

func fromText(cell string) string {
	if len(cell) > 1 && cell[0] == '\'' && strings.Contains(formulaSigns, cell[1:2]) {
		return cell[1:]
	}
	return cell
}

// ImportDecisions reads a sheet with the columns term, variant and verdict, and perhaps note, author
// and time, as one action. A fault in any row stores nothing. Messages call the file name; an empty
// encoding is detected.
func (a *Archive) ImportDecisions(ctx context.Context, author, name string, r io.Reader, encoding string) (Action, error) {
	decisions, err := readDecisions(name, r, encoding)
	if err != nil {
		return Action{}, store.Errorf(ErrInvalid, "%w", err)
	}
	return a.store.Decide(ctx, author, decisions)
}

func readDecisions(name string, r io.Reader, encoding string) ([]Decision, error) {
	file, err := input.NewFile(name, r, encoding)
	if err != nil {
		return nil, err
	}
	text, err := file.Text(maxDecisionFile)
	if err != nil {
		return nil, err
	}
	sheet := findDecisionSheet(text)
	if sheet == nil {
		return nil, file.Errorf(0, "no header row names the columns term, variant and verdict; 'ocrsearch decision export' shows the form")
	}
	var (
		decisions []Decision
		faults    []error
	)
	for len(faults) < faultsNamed {
		row, err := sheet.rows.Read()
		if err == io.EOF {
			break
		} else if failure, ok := errors.AsType[*csv.ParseError](err); ok {
			faults = append(faults, file.Errorf(sheet.above+failure.StartLine, "%v", failure.Err))
			continue
		}
		if strings.TrimSpace(strings.Join(row, "")) == "" {
			continue
		}
		d, err := sheet.decision(row)
		if err != nil {
			line, _ := sheet.rows.FieldPos(0)
			faults = append(faults, file.Errorf(sheet.above+line, "%v", err))
		}
		decisions = append(decisions, d)
	}
	if len(faults) > 0 {
		return nil, fmt.Errorf("%w\nno decision was stored; mend the file and import it again", errors.Join(faults...))
	}
	return decisions, nil
}

type decisionSheet struct {
	rows *csv.Reader
	// above is the number of lines above the header.
	above   int
	columns [len(decisionHeaders)]int
}

// findDecisionSheet finds the header, and by it the separator.
func findDecisionSheet(text string) *decisionSheet {
	for above := 0; above < headerRows && text != ""; above++ {
		line, rest, _ := strings.Cut(text, "\n")
		for _, separator := range ",\t;|" {
			header, _ := newSheetReader(line, separator).Read()
			sheet := &decisionSheet{rows: newSheetReader(rest, separator), above: above + 1}
			for column, names := range decisionHeaders {
				sheet.columns[column] = slices.IndexFunc(header, func(cell string) bool { return slices.Contains(names, plainWord(cell)) })
			}
			if min(sheet.columns[columnTerm], sheet.columns[columnVariant], sheet.columns[columnVerdict]) >= 0 {
				return sheet
			}
		}
		text = rest
	}
	return nil
}

func newSheetReader(text string, separator rune) *csv.Reader {
	rows := csv.NewReader(strings.NewReader(text))
	rows.Comma, rows.FieldsPerRecord, rows.TrimLeadingSpace = separator, -1, separator != '\t'
	return rows
}

func plainWord(cell string) string {
	return strings.ToLower(strings.TrimSpace(width.Fold.String(cell)))
}

func (s *decisionSheet) decision(row []string) (Decision, error) {
	cell := func(column int) string {
		if i := s.columns[column]; i >= 0 && i < len(row) {
			return fromText(strings.TrimSpace(row[i]))
		}
		return ""
	}
	d := Decision{Term: cell(columnTerm), Variant: cell(columnVariant), Note: cell(columnNote), Author: cell(columnAuthor)}
	for verdict, words := range verdictWords {
		if slices.Contains(words, plainWord(cell(columnVerdict))) {
			d.Verdict = verdict
		}
	}
	d.Verdict = cmp.Or(d.Verdict, Verdict(cell(columnVerdict)))
	if err := d.Validate(); err != nil {
		return d, err
	}
	var err error
	d.Time, err = parseMoment(cell(columnTime))
	return d, err
}

// parseMoment reads a time as it was exported, or as a spreadsheet has rewritten it.
func parseMoment(s string) (time.Time, error) {
	if s == "" {
		return time.Time{}, nil
	}
	plain := strings.NewReplacer("/", "-", "T", " ", " UTC", "Z").Replace(strings.ToUpper(s))
	for _, clock := range []string{"15:04:05", "15:04", "3:04:05 PM", "3:04 PM"} {
		for _, zone := range []string{"", "Z07:00", "Z0700", "Z07", " Z07:00", " Z0700"} {
			if t, err := time.Parse("2006-1-2 "+clock+zone, plain); err == nil {
				return t, nil
			}
		}
	}
	if date, err := input.ParseDate(s); err == nil {
		if t, err := time.Parse(time.DateOnly, date); err == nil {
			return t, nil
		}
	}
	return time.Time{}, fmt.Errorf("cannot tell the time %q; write it year first, as 2024-08-23 14:30, or leave it empty", s)
}
