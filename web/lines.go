package web

import (
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// A browser copes with a sheet of this much, and net/http with its editor's form.
const maxSheetLines, maxSheetBytes = 1000, 128 << 10

// sheet is what one web page shows of a document: a page, or a part of a page that is too long.
type sheet struct {
	ocr.Span
	// page indexes the document's pages, if it has any.
	page int
}

func sheetsOf(document *ocr.Document) []sheet {
	var sheets []sheet
	for page, span := range pageSpans(document) {
		for {
			end := span.Start + sheetLength(document.Text[span.Start:span.End])
			sheets = append(sheets, sheet{ocr.Span{Start: span.Start, End: end}, page})
			if span.Start = end; span.Start >= span.End {
				break
			}
		}
	}
	return sheets
}

func pageSpans(document *ocr.Document) []ocr.Span {
	var spans []ocr.Span
	for _, page := range document.Pages {
		spans = append(spans, page.Span)
	}
	if spans != nil {
		return spans
	}
	start := 0
	for page := range strings.SplitSeq(strings.TrimSuffix(document.Text, "\f"), "\f") {
		spans = append(spans, ocr.Span{Start: start, End: start + len(page)})
		start += len(page) + 1
	}
	return spans
}

// sheetLength ends a sheet at a line end, unless its first line is too long already.
func sheetLength(rest string) int {
	length, lines := 0, 0
	for line := range strings.Lines(rest[:min(len(rest), maxSheetBytes+1)]) {
		if lines++; lines > maxSheetLines || length+len(line) > maxSheetBytes {
			break
		}
		length += len(line)
	}
	if length > 0 || rest == "" {
		return length
	}
	for length = maxSheetBytes; !utf8.RuneStart(rest[length]); {
		length--
	}
	return length
}

// sheetAt is the index of the sheet that holds a byte of the text.
func sheetAt(sheets []sheet, offset int) int {
	return max(0, sort.Search(len(sheets), func(i int) bool { return sheets[i].Start > offset })-1)
}

// linesOf cuts a span of the OCR at its line ends. Lines that a correction has joined stay together.
func linesOf(record *ocrsearch.Record, span ocr.Span) []ocr.Span {
	var lines []ocr.Span
	start, end := span.Start, span.Start
	for line := range strings.Lines(record.Text[span.Start:span.End]) {
		end += len(line)
		lineEnd := ocr.Span{Start: end - len(line) + len(strings.TrimRight(line, "\r\n")), End: end}
		if end == span.End || !isCorrected(record, lineEnd) {
			lines = append(lines, ocr.Span{Start: start, End: lineEnd.Start})
			start = end
		}
	}
	return lines
}

func isCorrected(record *ocrsearch.Record, span ocr.Span) bool {
	i := sort.Search(len(record.Corrections), func(i int) bool { return record.Corrections[i].End > span.Start })
	return i < len(record.Corrections) && record.Corrections[i].Overlaps(span)
}

// reads is what a span of the OCR reads with its corrections.
func reads(record *ocrsearch.Record, span ocr.Span) string {
	span = record.CorrectedSpan(span)
	return record.Corrected[span.Start:span.End]
}

func checkSpan(text string, span ocr.Span) error {
	between := func(i int) bool { return i == len(text) || utf8.RuneStart(text[i]) }
	if span.Start < 0 || span.Start > span.End || span.End > len(text) || !between(span.Start) || !between(span.End) {
		return invalid("bytes %d to %d are not a stretch of whole characters of the text, which has %d bytes", span.Start, span.End, len(text))
	}
	return nil
}
