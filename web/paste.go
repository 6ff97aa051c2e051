package web

import (
	"net/http"
	"strings"

	"github.com/ocrsearch/ocrsearch/correction"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// listedChanges keeps the table under a long text to what someone might read.
const listedChanges = 300

type pasteView struct {
	Text, Language string
	Method         correction.Method
	Methods        []correction.Method
	Failure        *failureView
	// Corrected is nil until a text has been sent.
	Corrected []segment
	Count     int
	Rows      []changeRow
}

type changeRow struct {
	correction.Change
	Before, After string
	Unsure        bool
}

// pastePage opens a document in the editor by its id, and corrects any text without storing it.
func (s *Server) pastePage(c *request) error {
	if id := strings.TrimSpace(c.Query("id")); id != "" {
		return c.redirect(editorPath(id))
	}
	view := pasteView{
		Text: formText(c.PostForm("text")), Method: correction.Method(c.PostForm("method")),
		Methods: []correction.Method{correction.Auto, correction.Viterbi, correction.Rules, correction.Suggest},
	}
	view.Language = languageOf(view.Text)
	status := http.StatusOK
	if c.changes() {
		result, err := s.archive.CorrectText(c.ctx, ocr.Document{ID: "pasted", Text: view.Text}, view.Method)
		if err == nil {
			view.show(result)
		} else if status, view.Failure = c.refusal(err); view.Failure == nil {
			return err
		}
	}
	return c.render(status, "paste", c.say("desk.editor"), view)
}

func (v *pasteView) show(result correction.Result) {
	at := 0
	for _, change := range result.Changes {
		v.Corrected = append(v.Corrected, segment{Text: v.Text[at:change.Start]}, segment{Text: change.To, Changed: true, Was: change.From})
		at = change.End
	}
	v.Corrected, v.Count = append(v.Corrected, segment{Text: v.Text[at:]}), len(result.Changes)
	for i, changes := range [][]correction.Change{result.Changes, result.Suggestions} {
		for _, change := range changes[:min(len(changes), listedChanges-len(v.Rows))] {
			before, after := passage(v.Text, change.Span, 5)
			v.Rows = append(v.Rows, changeRow{change, before, after, i > 0})
		}
	}
}

func (s *Server) correctTextAPI(c *request) error {
	var body struct {
		Text       string            `json:"text"`
		Candidates []string          `json:"candidates"`
		Method     correction.Method `json:"method"`
	}
	if err := c.decode(&body); err != nil {
		return err
	}
	result, err := s.archive.CorrectText(c.ctx, ocr.Document{ID: "text", Text: body.Text, Candidates: body.Candidates}, body.Method)
	if err != nil {
		return err
	}
	return c.json(http.StatusOK, result)
}
