package web

import (
	"encoding/base64"
	"encoding/json"
	"html/template"
	"net/http"
	"strings"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/correction/card"
	"github.com/ocrsearch/ocrsearch/ocr"
)

const cardsPerPage = 20

type cardsView struct {
	Failure  *failureView
	Problems []string
	// Drafts are the cards being gone over, and Sheets the same as the page shows them.
	Drafts []*cardDraft
	Sheets []cardSheet

	// With no drafts, the page takes a card and lists the stored ones.
	Text, Query string
	Stored      *ocrsearch.SearchResult
	Pager       *pager
}

type cardSheet struct {
	ID, State     string
	Width, Height float64
	// Scan is a data: URL, and ScanPath the path of a stored scan.
	Scan         template.URL
	ScanPath     string
	Boxes        []cardBox
	Fields       []cardField
	Unclassified []string
	// Lines is the OCR of a card with no boxes.
	Lines []card.Line
}

type cardBox struct {
	card.Item
	X, Y, Width, Height, Size float64
	Vertical                  bool
	// These place the text, where there is no scan to show it.
	CentreX, CentreY, Length float64
}

type cardField struct {
	Field card.Field
	// Value has a line for each value. Read is the OCR of those that were repaired.
	Value string
	Rows  int
	Read  []string
}

func (s *Server) cardsPage(c *request) error {
	id := c.Query("id")
	if id == "" {
		return s.renderCards(c, cardsView{Query: strings.TrimSpace(c.Query("q"))}, nil)
	}
	stored, err := s.archive.Card(c.ctx, id)
	if err != nil {
		return err
	}
	reader, err := card.NewReader(c.ctx, card.Options{})
	if err != nil {
		return err
	}
	// Reading it again gives the boxes; the fields stay as they were stored.
	result, err := reader.Read(c.ctx, stored.Card)
	if err != nil {
		return invalid("%v", err)
	}
	result.Fields = stored.Fields
	draft := newCardDraft(stored.Card, result)
	if draft.Seen = &stored.Fields; draft.Scan != nil {
		draft.Scan, draft.StoredAs = nil, id
	}
	return s.renderCards(c, cardsView{Drafts: []*cardDraft{draft}}, nil)
}

// renderCards shows the page, with a notice if the form was refused.
func (s *Server) renderCards(c *request, view cardsView, refused error) error {
	if len(view.Drafts) == 0 {
		if err := s.listCards(c, &view); refused == nil {
			refused = err
		}
	}
	status := http.StatusOK
	if refused != nil {
		refusal := asFailure(refused)
		if refusal.status == http.StatusInternalServerError && len(view.Drafts) == 0 {
			return refused
		} else if refusal.status == http.StatusInternalServerError {
			s.options.Logger.ErrorContext(c.ctx, "storing cards", "error", refused)
		}
		if refusal.Code == "card_exists" {
			refusal.Value = refusal.Message
		}
		status, view.Failure = refusal.status, c.explain(refusal)
	}
	for _, draft := range view.Drafts {
		sheet, err := draft.sheet()
		if err != nil {
			return err
		}
		view.Sheets = append(view.Sheets, sheet)
	}
	return c.render(status, "cards", c.say("desk.cards"), view)
}

func (s *Server) listCards(c *request, view *cardsView) error {
	page, err := c.pageNumber()
	if err != nil {
		return err
	}
	asked := ocrsearch.SearchRequest{Query: view.Query, Filters: ocrsearch.CardFilter(), Offset: (page - 1) * cardsPerPage, Limit: cardsPerPage}
	if view.Query == "" {
		asked.Sort = ocrsearch.SortTitle
	}
	if view.Stored, err = s.archive.Search(c.ctx, asked); err == nil {
		view.Pager = newPager(c.here().at(cardsPath), page, view.Stored.Total, cardsPerPage)
	}
	return err
}

func (s *Server) scanOf(c *request, draft *cardDraft) (*ocr.Image, error) {
	switch {
	case draft.StoredAs != "":
		return s.archive.Image(c.ctx, draft.StoredAs, 0)
	case len(draft.Scan) > 0:
		return &ocr.Image{MediaType: draft.MediaType, Width: draft.Pixels[0], Height: draft.Pixels[1], Data: draft.Scan}, nil
	}
	return nil, nil
}

func (d *cardDraft) sheet() (cardSheet, error) {
	state, err := json.Marshal(d)
	sheet := cardSheet{ID: d.Card.ID, State: string(state), Width: d.Card.Width, Height: d.Card.Height, Unclassified: d.Unclassified}
	if d.StoredAs != "" {
		sheet.ScanPath = apiRoot + documentPath(d.StoredAs) + "/pages/1/image"
	} else if len(d.Scan) > 0 {
		sheet.Scan = template.URL("data:" + d.MediaType + ";base64," + base64.StdEncoding.EncodeToString(d.Scan))
	}
	sized := sheet.Width > 0 && sheet.Height > 0
	if !sized && d.MediaType != "" {
		sheet.Width, sheet.Height, sized = float64(d.Pixels[0]), float64(d.Pixels[1]), true
	}
	for _, item := range d.Items {
		if item.Box != (ocr.Box{}) {
			box := newCardBox(item)
			if sheet.Boxes = append(sheet.Boxes, box); !sized {
				sheet.Width, sheet.Height = max(sheet.Width, item.Box[2]+4*box.Size), max(sheet.Height, item.Box[3]+box.Size)
			}
		}
	}
	if len(sheet.Boxes) == 0 {
		sheet.Lines = d.Card.Lines
	}
	for _, field := range card.AllFields() {
		shown := cardField{Field: field, Value: strings.Join(d.fields[field], "\n"), Rows: max(len(d.fields[field]), 1)}
		for _, item := range d.Items {
			if item.Field == field && !strings.Contains(strings.ReplaceAll(item.Text, " ", ""), strings.ReplaceAll(item.Value, " ", "")) {
				shown.Read = append(shown.Read, item.Text)
			}
		}
		sheet.Fields = append(sheet.Fields, shown)
	}
	return sheet, err
}

func newCardBox(item card.Item) cardBox {
	b := item.Box
	box := cardBox{Item: item, X: b[0], Y: b[1], Width: b[2] - b[0], Height: b[3] - b[1]}
	box.Vertical = box.Height > 1.4*box.Width && len([]rune(item.Text)) > 1
	length, thickness := box.Width, box.Height
	if box.Vertical {
		length, thickness = thickness, length
	}
	// Joined lines are drawn as one, in type small enough to fit.
	box.Size = min(0.85*thickness, length/(0.62*float64(len([]rune(item.Text)))))
	box.CentreX, box.CentreY, box.Length = box.X+box.Width/2, box.Y+box.Height/2, length
	// The outline stands clear of the ink.
	margin := 0.15 * box.Size
	box.X, box.Y, box.Width, box.Height = box.X-margin, box.Y-margin, box.Width+2*margin, box.Height+2*margin
	return box
}
