package web

import (
	"bytes"
	"encoding/base64"
	"errors"
	"html/template"
	"io"
	"net/http"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/indexer/format"
)

const (
	// maxFormFileBytes bounds a form whose files are read into memory: judgments, true text, decisions.
	maxFormFileBytes = 32 << 20
	// maxTruthBytes bounds true text once it is unpacked.
	maxTruthBytes = 128 << 20
)

type evaluationView struct {
	*ocrsearch.Evaluation
	// Curve is a data: URL. As an image, the drawing can run nothing.
	Curve   template.URL
	Failure *failureView
}

func (s *Server) evaluationPage(c *request) error {
	var view evaluationView
	status := http.StatusOK
	if c.changes() {
		evaluation, curve, err := s.evaluate(c)
		if err != nil {
			if status, view.Failure = c.refusal(err); view.Failure == nil {
				return err
			}
		}
		view.Evaluation, view.Curve = evaluation, template.URL("data:image/svg+xml;base64,"+base64.StdEncoding.EncodeToString(curve))
	}
	return c.render(status, "evaluation", c.say("desk.evaluation"), view)
}

func (s *Server) evaluationAPI(c *request) error {
	evaluation, curve, err := s.evaluate(c)
	if err != nil {
		return err
	}
	return c.json(http.StatusOK, struct {
		*ocrsearch.Evaluation
		Curve string `json:"curve_svg"`
	}{evaluation, string(curve)})
}

func (s *Server) evaluate(c *request) (*ocrsearch.Evaluation, []byte, error) {
	asked, err := readEvaluation(c)
	if err != nil {
		return nil, nil, err
	}
	evaluation, err := s.archive.Evaluate(c.ctx, asked)
	if err != nil {
		return nil, nil, err
	}
	var curve bytes.Buffer
	err = evaluation.WriteCurve(&curve)
	return evaluation, curve.Bytes(), err
}

func readEvaluation(c *request) (asked ocrsearch.EvaluateRequest, err error) {
	var judged bool
	err = errors.Join(
		c.formFile("topics", func(name string, file io.Reader) (err error) {
			asked.Topics, err = ocrsearch.ReadTopics(name, file)
			return err
		}),
		c.formFile("qrels", func(name string, file io.Reader) (err error) {
			judged = true
			asked.Judgments, err = ocrsearch.ReadJudgments(name, file)
			return err
		}),
		c.formFile("truth", func(name string, file io.Reader) error { return readTruth(c, name, file, &asked) }),
		parseSwitches(c.Request.PostForm, []namedSwitch{{"ranked", &asked.Ranked}, {"per_topic", &asked.PerTopic}}),
	)
	for _, mode := range c.Request.PostForm["mode"] {
		asked.Modes = append(asked.Modes, ocrsearch.Mode(mode))
	}
	if err == nil && asked.Truth == nil && (asked.Topics == nil || !judged) {
		err = invalid("send the files topics and qrels, or the file truth with the true text of some documents")
	}
	return asked, err
}

func readTruth(c *request, name string, file io.Reader, into *ocrsearch.EvaluateRequest) error {
	size := 0
	for event, err := range format.ReadStream(c.ctx, name, file, format.Options{SkipImages: true}) {
		switch {
		case err != nil:
			return err
		case event.Kind == format.Problem || event.Kind == format.Stray:
			return event.Err
		case event.Kind == format.Document:
			if size += len(event.Document.Text); size > maxTruthBytes {
				return errors.New("the true text is more than 128 MiB: a sample is enough")
			}
			into.Truth = append(into.Truth, event.Document)
		}
	}
	return nil
}

// formFile reads a file of a multipart form, if it was sent. A fault in it is the sender's.
func (c *request) formFile(field string, read func(name string, file io.Reader) error) error {
	form := c.Request.MultipartForm
	if form == nil || len(form.File[field]) == 0 {
		return nil
	}
	header := form.File[field][0]
	file, err := header.Open()
	if err != nil {
		return err
	}
	if err = read(header.Filename, file); err != nil && c.ctx.Err() == nil {
		err = invalid("%v", err)
	}
	return errors.Join(err, file.Close())
}
