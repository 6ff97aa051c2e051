package format

// The writers of hOCR and ALTO follow the text and not the spans: every character is written, in
// its line and page, and takes what box it has. So text with no layout can be written too, and so
// can text in which a correction has made or removed a line end.

import (
	"encoding/xml"
	"strconv"
	"strings"
	"unicode"

	"github.com/ocrsearch/ocrsearch/ocr"
)

type writtenPage struct {
	draftPage
	// unended is set if the last line has no line end.
	unended bool
}

// layoutCursor goes through a document's lines, words and candidates as its text is cut up.
type layoutCursor struct {
	document ocr.Document
	lines    []ocr.Line
	words    []ocr.Word
	position int
}

func writtenPages(document ocr.Document, imageNames map[*ocr.Image]string) []writtenPage {
	cursor := layoutCursor{document: document}
	for _, page := range document.Pages {
		cursor.lines = append(cursor.lines, page.Lines...)
		for _, line := range page.Lines {
			cursor.words = append(cursor.words, line.Words...)
		}
	}
	var written []writtenPage
	pages, at := document.Pages, 0
	for text := range strings.SplitSeq(document.Text, "\f") {
		page := writtenPage{unended: text != "" && !strings.HasSuffix(text, "\n")}
		for len(pages) > 0 && pages[0].End < at {
			pages = pages[1:]
		}
		if len(pages) > 0 && pages[0].Start <= at+len(text) {
			page.width, page.height = pages[0].Width, pages[0].Height
			page.image, page.imageName = pages[0].Image, imageNames[pages[0].Image]
		}
		for line := range strings.Lines(text) {
			page.lines = append(page.lines, cursor.line(ocr.Span{Start: at, End: at + len(strings.TrimSuffix(line, "\n"))}))
			at += len(line)
		}
		written, at = append(written, page), at+len("\f")
	}
	return written
}

// line gives pieces that are words or white space, and together spell the span.
func (c *layoutCursor) line(span ocr.Span) draftLine {
	var line draftLine
	for len(c.lines) > 0 && c.lines[0].End <= span.Start {
		c.lines = c.lines[1:]
	}
	for _, known := range c.lines {
		if !known.Overlaps(span) {
			break
		}
		line.box, line.vertical = union(line.box, known.Box), line.vertical || known.Vertical
	}
	for at := span.Start; at < span.End; {
		for len(c.words) > 0 && c.words[0].End <= at {
			c.words = c.words[1:]
		}
		var p piece
		if len(c.words) > 0 && c.words[0].Start <= at {
			word := c.words[0]
			p = piece{text: c.document.Text[at:min(word.End, span.End)], box: word.Box, confidence: float64(word.Confidence), alternatives: word.Alternatives}
		} else if len(c.words) > 0 {
			p.text = firstRun(c.document.Text[at:min(c.words[0].Start, span.End)])
		} else {
			p.text = firstRun(c.document.Text[at:span.End])
		}
		p.choices = c.choices(countPositions(p.text))
		line.pieces, at = append(line.pieces, p), at+len(p.text)
	}
	return line
}

// firstRun is the word or the white space that text starts with.
func firstRun(text string) string {
	space := strings.IndexFunc(text, unicode.IsSpace) == 0
	if end := strings.IndexFunc(text, func(r rune) bool { return unicode.IsSpace(r) != space }); end >= 0 {
		return text[:end]
	}
	return text
}

// choices takes those of the next characters. It is empty if none has any.
func (c *layoutCursor) choices(count int) [][]choice {
	var choices [][]choice
	for i := range count {
		if position := c.position + i; position < len(c.document.Candidates) && c.document.Candidates[position] != "" {
			choices = padded(choices, count)
			for rank, candidate := range []rune(c.document.Candidates[position]) {
				score := -1.0
				if position < len(c.document.Scores) && rank < len(c.document.Scores[position]) {
					score = min(max(float64(c.document.Scores[position][rank]), 0), 1)
				}
				choices[i] = append(choices[i], choice{candidate, score})
			}
		}
	}
	c.position += count
	return choices
}

// escaped is fit for XML's text and attributes. What XML forbids becomes a space or U+FFFD.
func escaped(text string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(strings.NewReplacer("\v", " ", "\f", " ").Replace(text))) // A Builder cannot fail.
	return out.String()
}

// coordinate rounds away what the subtraction of two coordinates leaves in the last digits.
func coordinate(value float64) string {
	return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(value, 'f', 6, 64), "0"), ".")
}

func probability(value float64) string { return strconv.FormatFloat(value, 'f', -1, 32) }
