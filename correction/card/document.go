package card

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// FromDocument makes a card of each page of a document. Several pages get the ids ID-1, ID-2 and so on.
func FromDocument(d ocr.Document) []Card {
	pages := d.Pages
	if len(pages) == 0 {
		for _, span := range spansBetween(d.Text, ocr.Span{End: len(d.Text)}, "\f") {
			pages = append(pages, ocr.Page{Span: span})
		}
	}
	source := lineSource{document: d}
	cards := make([]Card, len(pages))
	for i, page := range pages {
		c := Card{ID: d.ID, Width: page.Width, Height: page.Height, Image: page.Image}
		if len(pages) > 1 {
			c.ID = fmt.Sprintf("%s-%d", d.ID, i+1)
		}
		lines := page.Lines
		if len(lines) == 0 {
			for _, span := range spansBetween(d.Text, page.Span, "\n") {
				lines = append(lines, ocr.Line{Span: span})
			}
		}
		for _, line := range lines {
			for _, column := range columnsOf(d.Text, line) {
				if made := source.line(column); strings.TrimSpace(made.Text) != "" {
					c.Lines = append(c.Lines, made)
				}
			}
		}
		cards[i] = c
	}
	return cards
}

func spansBetween(text string, within ocr.Span, separator string) (spans []ocr.Span) {
	at := within.Start
	for part := range strings.SplitSeq(text[within.Start:within.End], separator) {
		spans = append(spans, ocr.Span{Start: at, End: at + len(part)})
		at += len(part) + len(separator)
	}
	return spans
}

// columnsOf parts a line at wide gaps between its words: an engine made for running text reads
// straight across a card's two columns.
func columnsOf(text string, line ocr.Line) (columns []ocr.Line) {
	const widestSpace = 1.5 // in type heights
	along, across := 0, 1
	if line.Vertical {
		along, across = 1, 0
	}
	var current ocr.Line
	var previous ocr.Word
	for i, w := range line.Words {
		if w.Box == (ocr.Box{}) {
			return []ocr.Line{line}
		}
		size := max(w.Box[across+2]-w.Box[across], previous.Box[across+2]-previous.Box[across])
		spacedOut := utf8.RuneCountInString(text[current.Start:current.End]) == 1 && utf8.RuneCountInString(text[w.Start:w.End]) == 1
		if i == 0 {
			current = ocr.Line{Span: ocr.Span{Start: line.Start}, Box: w.Box}
		} else if w.Box[along]-current.Box[along+2] > widestSpace*size && !spacedOut {
			current.End = w.Start
			columns, current = append(columns, current), ocr.Line{Span: w.Span, Box: w.Box}
		}
		current.End, current.Box, previous = w.End, around(current.Box, w.Box), w
	}
	if len(columns) == 0 {
		return []ocr.Line{line}
	}
	current.End = line.End
	return append(columns, current)
}

// lineSource counts its way through a document's candidates, which skip white space.
type lineSource struct {
	document      ocr.Document
	at, candidate int
}

func (s *lineSource) line(from ocr.Line) Line {
	d := s.document
	made := Line{Text: strings.TrimSpace(d.Text[from.Start:from.End]), Box: from.Box}
	if len(d.Candidates) == 0 || d.Unranked {
		return made
	}
	if from.Start < s.at {
		s.at, s.candidate = 0, 0
	}
	first := s.candidate + printedLength(d.Text[s.at:from.Start])
	s.at, s.candidate = from.End, first+printedLength(made.Text)
	if s.candidate <= len(d.Candidates) {
		for i := first; i < s.candidate; i++ {
			made.Candidates = append(made.Candidates, believedCandidates(d, i))
		}
	}
	return made
}

// believedCandidates leaves out those that the engine itself gave no chance, as Tesseract does most.
func believedCandidates(d ocr.Document, at int) string {
	candidates := []rune(d.Candidates[at])
	if at >= len(d.Scores) || len(d.Scores[at]) != len(candidates) {
		return d.Candidates[at]
	}
	var kept []rune
	for rank, r := range candidates {
		if rank == 0 || d.Scores[at][rank] > 0 {
			kept = append(kept, r)
		}
	}
	return string(kept)
}

// printedLength counts the characters that are not white space.
func printedLength(s string) (n int) {
	for _, r := range s {
		if !unicode.IsSpace(r) {
			n++
		}
	}
	return n
}

// Document gives the card as a document of one page, which FromDocument turns back into it.
func (c Card) Document() ocr.Document {
	d := ocr.Document{ID: c.ID}
	page := ocr.Page{Width: c.Width, Height: c.Height, Image: c.Image}
	var text strings.Builder
	hasCandidates := false
	for _, line := range c.Lines {
		printed := strings.TrimSpace(strings.NewReplacer("\n", " ", "\r", " ", "\f", " ").Replace(line.Text))
		if printed == "" {
			continue
		}
		box := upright(line.Box)
		span := ocr.Span{Start: text.Len(), End: text.Len() + len(printed)}
		page.Lines = append(page.Lines, ocr.Line{Span: span, Box: box, Vertical: runsDown(box, printedLength(printed))})
		text.WriteString(printed + "\n")
		if n := printedLength(printed); n == len(line.Candidates) {
			d.Candidates, hasCandidates = append(d.Candidates, line.Candidates...), true
		} else {
			d.Candidates = append(d.Candidates, make([]string, n)...)
		}
	}
	if d.Text = strings.TrimSuffix(text.String(), "\n"); !hasCandidates {
		d.Candidates = nil
	}
	page.End = len(d.Text)
	d.Pages = []ocr.Page{page}
	return d
}
