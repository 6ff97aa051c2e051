package web

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// maxCorrectionBytes holds a sheet of the editor twice over, percent-encoded, or a large batch on the API.
const maxCorrectionBytes = 8 << 20

type editorView struct {
	ID, Heading, Language string
	Revision              int64
	Reason                string
	Sheets                sheetPicker
	Viewer                *viewer
	Lines                 []editorLine
	Doubts                int
	// Learning says that some suggestions are not ready yet.
	Learning bool
	// Failure says why a save was refused. Orphans is what was typed for lines that have since gone.
	Failure *failureView
	Orphans []string
	Stale   []ocrsearch.Correction
}

type editorLine struct {
	ocr.Span
	Number int
	// Saved is what the archive has for the line, and Text what its field holds.
	Saved, Text string
	// Contested says that someone else changed the line while this was typed.
	Contested bool
	Doubts    []doubt
}

// typedLine is a line of the form that differs from what it was when the page was loaded.
type typedLine struct {
	ocr.Span
	was, text string
}

func (s *Server) editorPage(c *request) error {
	view, err := s.newEditorView(c, nil)
	if err != nil {
		return err
	}
	return c.render(http.StatusOK, "editor", view.Heading, view)
}

func (s *Server) newEditorView(c *request, typed []typedLine) (*editorView, error) {
	record, err := s.archive.Document(c.ctx, c.id())
	if err != nil {
		return nil, err
	}
	sheets := sheetsOf(&record.Document)
	_, index, err := findPlace(c.Request.URL.Query(), nil, sheets)
	if err != nil {
		return nil, err
	}
	lines := linesOf(record, sheets[index].Span)
	view := &editorView{
		ID: record.ID, Heading: cmp.Or(record.Title, record.ID), Language: languageOf(record.Text), Revision: record.Revision,
		Sheets: newSheetPicker(c.here(), index, len(sheets)), Viewer: newViewer(record, sheets[index], lines), Stale: record.Stale,
	}
	suspects, ready, err := s.suspectsIn(c, record, sheets[index].Span)
	if err != nil {
		return nil, err
	}
	view.Learning = !ready
	for i, span := range lines {
		line := editorLine{Span: span, Number: i + 1, Saved: reads(record, span)}
		if t := slices.IndexFunc(typed, func(t typedLine) bool { return t.Span == span }); t >= 0 {
			line.Text, line.Contested = typed[t].text, typed[t].was != line.Saved
			typed = slices.Delete(typed, t, t+1)
		} else {
			line.Text, line.Doubts = line.Saved, doubtsIn(record, span, suspects)
		}
		view.Doubts += len(line.Doubts)
		view.Lines = append(view.Lines, line)
	}
	for _, orphan := range typed {
		view.Orphans = append(view.Orphans, orphan.text)
	}
	return view, nil
}

// saveLines stores the changed lines. If it cannot, the page comes back with all that was typed,
// beside what anyone else has saved meanwhile.
func (s *Server) saveLines(c *request) error {
	typed, err := typedLines(c.Request.PostForm)
	n := numbers{values: c.Request.PostForm}
	revision := n.get("revision", 0, 1, maxNumber)
	if err = cmp.Or(err, n.err); err != nil {
		return err
	} else if revision == 0 {
		return invalid("the form does not say which revision it shows: load the page again")
	}
	batch := ocrsearch.Batch{Author: c.staff, Reason: strings.TrimSpace(c.PostForm("reason"))}
	for _, line := range typed {
		batch.Edits = append(batch.Edits, ocrsearch.Edit{Document: c.id(), Revision: int64(revision), Span: line.Span, Text: line.text})
	}
	action, refused := s.archive.Correct(c.ctx, batch)
	if refused == nil {
		return c.done("corrected", action)
	}
	status, why := c.refusal(refused)
	if why == nil {
		return refused
	} else if errors.Is(refused, ocrsearch.ErrConflict) {
		why = &failureView{Text: c.say("editor.conflict")}
	}
	view, err := s.newEditorView(c, typed)
	if err != nil {
		return err
	}
	view.Reason, view.Failure = batch.Reason, why
	return c.render(status, "editor", view.Heading, view)
}

// typedLines reads the fields line-START-END, each of which has a twin was-START-END.
func typedLines(form url.Values) ([]typedLine, error) {
	var typed []typedLine
	for name := range form {
		place, ok := strings.CutPrefix(name, "line-")
		if !ok {
			continue
		}
		line := typedLine{was: formText(form.Get("was-" + place)), text: formText(form.Get(name))}
		if _, err := fmt.Sscanf(place, "%d-%d", &line.Start, &line.End); err != nil {
			return nil, invalid("the form's field %.40q names no line", name)
		}
		if line.text != line.was {
			typed = append(typed, line)
		}
	}
	slices.SortFunc(typed, func(a, b typedLine) int { return a.Start - b.Start })
	return typed, nil
}

// correctionsAPI insists on each edit's revision, so that a script cannot overwrite work that it never saw.
func (s *Server) correctionsAPI(c *request) error {
	var body struct {
		Reason string           `json:"reason"`
		Edits  []ocrsearch.Edit `json:"edits"`
	}
	if err := c.decode(&body); err != nil {
		return err
	}
	if err := needRevisions(body.Edits); err != nil {
		return err
	}
	return c.acted(s.archive.Correct(c.ctx, ocrsearch.Batch{Author: c.staff, Reason: body.Reason, Edits: body.Edits}))
}

func needRevisions(edits []ocrsearch.Edit) error {
	if i := slices.IndexFunc(edits, func(e ocrsearch.Edit) bool { return e.Revision == 0 }); i >= 0 {
		return invalid("edit %d has no revision: give that of the document as you read it", i+1)
	}
	return nil
}
