package web

import (
	"cmp"
	"fmt"
	"image"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/ocr"
	"github.com/ocrsearch/ocrsearch/web/internal/scan"
)

type documentView struct {
	Heading, Language string
	Facts             []fact
	// Results leads back to the search, if there was one.
	Results string

	// Hit is the number of the current match, from 1, of Hits in the whole document.
	Hit, Hits            int
	PreviousHit, NextHit string
	Guess                *ocrsearch.Match
	Reason, Report       string

	Sheets sheetPicker
	// Texts switches between the corrected text and the OCR, if they differ.
	Texts  []link
	Viewer *viewer
	Lines  []lineView

	Editor, Download, Manifest string
}

type lineView struct {
	Start    int
	Segments []segment
	Propose  string
}

// sheetPicker turns the pages of a document.
type sheetPicker struct {
	Number, Count        int
	Path, Previous, Next string
	Kept                 []fact
}

func newSheetPicker(here address, index, count int) sheetPicker {
	here = here.without("sheet", "at", "hit")
	picker := sheetPicker{Number: index + 1, Count: count, Path: here.path, Kept: hiddenFields(here)}
	if index > 0 {
		picker.Previous = here.with("sheet", strconv.Itoa(index)).String()
	}
	if index+1 < count {
		picker.Next = here.with("sheet", strconv.Itoa(index+2)).String()
	}
	return picker
}

// viewer is a scan with boxes drawn over it.
type viewer struct {
	Path  string
	Size  image.Point
	Boxes []viewerBox
}

type viewerBox struct {
	image.Rectangle
	// Of names the line that the box belongs to.
	Class, Of string
}

// newViewer has a box for each line, and is nil for a page with no scan.
func newViewer(record *ocrsearch.Record, on sheet, lines []ocr.Span) *viewer {
	if on.page >= len(record.Pages) || record.Pages[on.page].Image == nil {
		return nil
	}
	v := &viewer{Path: imagePath(record.ID, on.page+1), Size: scan.Size(record.Pages[on.page])}
	for _, line := range lines {
		v.box(record, on, line, "line", fmt.Sprint("line-", line.Start))
	}
	return v
}

func (v *viewer) box(record *ocrsearch.Record, on sheet, span ocr.Span, class, of string) {
	for _, place := range scan.Locate(&record.Document, span) {
		if place.Page == on.page {
			margin := min(place.Line.Dx(), place.Line.Dy()) / 10
			v.Boxes = append(v.Boxes, viewerBox{place.Box.Inset(-margin), class, of})
		}
	}
}

func (s *Server) documentPage(c *request) error {
	record, err := s.archive.Document(c.ctx, c.id())
	if err != nil {
		return err
	}
	here := c.here()
	asked, err := parseSearch(here.query)
	if err != nil {
		return err
	}
	view := newDocumentView(c, record, here)
	var matches []ocrsearch.Match
	if asked.Query != "" {
		if matches, err = s.textMatches(c, record, asked); err != nil {
			return err
		}
	}
	sheets := sheetsOf(&record.Document)
	hit, index, err := findPlace(here.query, matches, sheets)
	if err != nil {
		return err
	}
	view.Sheets = newSheetPicker(here, index, len(sheets))
	view.showHit(c, here, record.ID, matches, hit)
	view.showSheet(here, record, sheets[index], matches)
	return c.render(http.StatusOK, "document", view.Heading, view)
}

func newDocumentView(c *request, record *ocrsearch.Record, here address) *documentView {
	view := &documentView{
		Heading: cmp.Or(record.Title, record.ID), Language: languageOf(record.Text),
		Download: apiRoot + documentPath(record.ID) + "/text", Manifest: iiifPath(record.ID) + "/manifest",
	}
	if record.Date != "" {
		view.Facts = []fact{{Value: record.Date}}
	}
	for _, f := range facts(record.Meta) {
		view.Facts = append(view.Facts, fact{c.fieldName(f.Name), c.fieldValue(f.Name, f.Value)})
	}
	if results := here.at("/search").without("sheet", "at", "hit", "text"); len(results.query) > 0 {
		view.Results = results.String()
	}
	original := here.query.Get("text") == "original"
	if original {
		view.Download += "?text=original"
	}
	if len(record.Corrections) > 0 {
		view.Texts = []link{
			{Text: c.say("document.corrected", len(record.Corrections)), Path: here.without("text").String(), Current: !original},
			{Text: c.say("document.original"), Path: here.with("text", "original").String(), Current: original},
		}
	}
	return view
}

// findPlace gives the indexes of the current match and the sheet to show. The URL may name a hit,
// a sheet, or a byte of the text that it is at.
func findPlace(query url.Values, matches []ocrsearch.Match, sheets []sheet) (hit, index int, err error) {
	n := numbers{values: query}
	hit, index = n.get("hit", 0, 1, maxNumber)-1, min(n.get("sheet", 0, 1, maxNumber), len(sheets))-1
	at := n.get("at", 0, 0, maxNumber)
	if index >= 0 {
		at = sheets[index].Start
	}
	if hit < 0 {
		if hit = slices.IndexFunc(matches, func(m ocrsearch.Match) bool { return m.Start >= at }); hit < 0 {
			hit = len(matches)
		}
	}
	if hit = min(hit, len(matches)-1); hit >= 0 && index < 0 {
		at = matches[hit].Start
	}
	if index < 0 {
		index = sheetAt(sheets, at)
	}
	return hit, index, n.err
}

func (v *documentView) showHit(c *request, here address, id string, matches []ocrsearch.Match, hit int) {
	if hit < 0 {
		return
	}
	to := func(step int) string {
		return here.without("at", "sheet").with("hit", strconv.Itoa((hit+step+len(matches))%len(matches)+1)).String()
	}
	v.Hit, v.Hits, v.PreviousHit, v.NextHit = hit+1, len(matches), to(-1), to(1)
	if match := matches[hit]; match.Variant != "" {
		v.Guess, v.Reason, v.Report = &match, c.reason(match), reportPath(id, match, here)
	}
}

func (v *documentView) showSheet(here address, record *ocrsearch.Record, on sheet, matches []ocrsearch.Match) {
	lines := linesOf(record, on.Span)
	v.Viewer = newViewer(record, on, lines)
	v.Editor = editorPath(record.ID) + "?at=" + strconv.Itoa(on.Start)
	text, place := record.Text, func(span ocr.Span) ocr.Span { return span }
	var marks []mark
	if here.query.Get("text") != "original" {
		text, place = record.Corrected, record.CorrectedSpan
		marks = correctionMarks(record, on.Span)
	}
	for i, match := range matches {
		if !match.Overlaps(on.Span) {
			continue
		}
		marks = append(marks, mark{place(match.Span), segment{Hit: i + 1, Guessed: match.Variant != ""}})
		if v.Viewer != nil {
			class := "found"
			if match.Variant != "" {
				class = "guessed"
			}
			if i+1 == v.Hit {
				class += " current"
			}
			v.Viewer.box(record, on, match.Span, class, "")
		}
	}
	for _, line := range lines {
		view := lineView{Start: line.Start, Segments: segments(text, place(line), marks)}
		if strings.TrimSpace(record.Text[line.Start:line.End]) != "" {
			view.Propose = proposalAddress(record.ID, line, here).String()
		}
		v.Lines = append(v.Lines, view)
	}
}

// correctionMarks places the corrections near a span of the OCR in the corrected text.
func correctionMarks(record *ocrsearch.Record, span ocr.Span) []mark {
	var marks []mark
	shift := 0
	for _, c := range record.Corrections {
		if c.End >= span.Start && c.Start <= span.End {
			marks = append(marks, mark{ocr.Span{Start: c.Start + shift, End: c.Start + shift + len(c.Text)}, segment{Changed: true, Was: c.Original}})
		}
		shift += len(c.Text) - (c.End - c.Start)
	}
	return marks
}
