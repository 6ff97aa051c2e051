package web

import (
	"cmp"
	"encoding/json"
	"net/http"
	"net/url"
	"strconv"

	"github.com/ocrsearch/ocrsearch"
)

const placesPerPage = 50

type confusionsView struct {
	Rows  []confusionRow
	Pager *pager
}

type confusionRow struct {
	ocrsearch.Confusion
	Path, Language string
	// Most is the count of the first row, which fills its bar.
	Most int
}

func (s *Server) confusionRows(c *request, offset, limit int) ([]confusionRow, int, error) {
	confusions, total, err := s.archive.Confusions(c.ctx, ocrsearch.ConfusionQuery{Offset: offset, Limit: limit})
	rows, most := make([]confusionRow, len(confusions)), 1
	for _, confusion := range confusions {
		most = max(most, confusion.Count)
	}
	for i, confusion := range confusions {
		places := address{"/staff/confusions/places", url.Values{"read": {confusion.Read}, "meant": {confusion.Meant}}}
		rows[i] = confusionRow{confusion, places.String(), languageOf(confusion.Read + confusion.Meant), most}
	}
	return rows, total, err
}

func (s *Server) confusionsPage(c *request) error {
	page, err := c.pageNumber()
	if err != nil {
		return err
	}
	rows, total, err := s.confusionRows(c, (page-1)*defaultLimit, defaultLimit)
	if err != nil {
		return err
	}
	return c.render(http.StatusOK, "confusions", c.say("desk.confusions"), confusionsView{rows, newPager(c.here(), page, total, defaultLimit)})
}

func (s *Server) confusionsAPI(c *request) error {
	offset, limit, err := c.window()
	if err != nil {
		return err
	}
	confusions, total, err := s.archive.Confusions(c.ctx, ocrsearch.ConfusionQuery{Character: c.Query("character"), Offset: offset, Limit: limit})
	if err != nil {
		return err
	}
	return c.list(total, "confusions", listed(confusions))
}

type placesView struct {
	Total int
	Rows  []placeRow
	Pager *pager
}

type placeRow struct {
	ocrsearch.Place
	// Edit is what the row's tick box sends.
	Edit, Heading, Language string
	Strip                   *stripView
}

func placesQuery(c *request, offset, limit int) (query ocrsearch.CorrectionQuery, err error) {
	query = ocrsearch.CorrectionQuery{Read: c.Query("read"), Meant: c.Query("meant"), Offset: offset, Limit: limit}
	if text := c.Query("min_confidence"); text != "" {
		if query.MinConfidence, err = strconv.ParseFloat(text, 64); err != nil || !(query.MinConfidence >= 0 && query.MinConfidence <= 1) {
			return query, invalid("min_confidence is %.40q: give a number from 0 to 1", text)
		}
	}
	return query, nil
}

// placesPage lists the places of one confusion or, with none named, all that the corrector proposes.
func (s *Server) placesPage(c *request) error {
	page, pageErr := c.pageNumber()
	query, err := placesQuery(c, (page-1)*placesPerPage, placesPerPage)
	if err = cmp.Or(err, pageErr); err != nil {
		return err
	}
	places, total, err := s.archive.FindCorrections(c.ctx, query)
	if err != nil {
		return err
	}
	view := placesView{Total: total, Pager: newPager(c.here(), page, total, placesPerPage)}
	records := s.newRecords(c)
	for _, p := range places {
		record, err := records(p.Document)
		if err != nil {
			return err
		} else if record == nil {
			continue
		}
		if checkSpan(record.Text, p.Span) == nil {
			p.Before, p.After = passage(record.Text, p.Span, 6)
		}
		// The edit has no confidence: once ticked, it is the staff's word and not the corrector's guess.
		edit, err := json.Marshal(ocrsearch.Edit{Document: p.Document, Revision: p.Revision, Span: p.Span, Text: p.To})
		if err != nil {
			return err
		}
		view.Rows = append(view.Rows, placeRow{p, string(edit), cmp.Or(p.Title, p.Document), languageOf(record.Text), newStripView(record, p.Span, boxed)})
	}
	title := c.say("places.all")
	if query.Read != "" || query.Meant != "" {
		title = c.say("places.title", visible(query.Read), visible(query.Meant))
	}
	return c.render(http.StatusOK, "places", title, view)
}

// correctPlaces stores the ticked places as one action.
func (s *Server) correctPlaces(c *request) error {
	batch := ocrsearch.Batch{Author: c.staff}
	if read, meant := c.Query("read"), c.Query("meant"); read != "" || meant != "" {
		batch.Reason = visible(read) + " → " + visible(meant)
	}
	for _, ticked := range c.Request.PostForm["ticked"] {
		var edit ocrsearch.Edit
		if err := json.Unmarshal([]byte(ticked), &edit); err != nil {
			return bodyError("a ticked place", err)
		}
		batch.Edits = append(batch.Edits, edit)
	}
	if err := needRevisions(batch.Edits); err != nil {
		return err
	}
	action, err := s.archive.Correct(c.ctx, batch)
	if err != nil {
		return err
	}
	return c.done("corrected", action)
}

func (s *Server) placesAPI(c *request) error {
	offset, limit, windowErr := c.window()
	query, err := placesQuery(c, offset, limit)
	if err = cmp.Or(err, windowErr); err != nil {
		return err
	}
	places, total, err := s.archive.FindCorrections(c.ctx, query)
	if err != nil {
		return err
	}
	return c.list(total, "places", listed(places))
}
