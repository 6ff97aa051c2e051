package web

import (
	"encoding/json"
	"errors"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/correction/card"
)

// cardDraft is a card while staff go over it. It travels in the page's form, so the server keeps nothing.
type cardDraft struct {
	Card         card.Card   `json:"card"`
	Items        []card.Item `json:"items"`
	Unclassified []string    `json:"unclassified"`
	// Scan is the card's image, unless that is already in the archive under the id StoredAs.
	Scan      []byte `json:"scan,omitempty"`
	MediaType string `json:"media_type,omitempty"`
	Pixels    [2]int `json:"pixels"`
	StoredAs  string `json:"stored_as,omitempty"`
	// Seen is what the archive had under the card's id when the page was made, or nil.
	Seen *card.Fields `json:"seen,omitempty"`

	fields card.Fields
}

func newCardDraft(c card.Card, result card.Result) *cardDraft {
	draft := &cardDraft{Card: c, Items: result.Items, Unclassified: result.Unclassified, fields: result.Fields}
	if image := c.Image; image != nil {
		draft.Scan, draft.MediaType, draft.Pixels = image.Data, image.MediaType, [2]int{image.Width, image.Height}
	}
	return draft
}

// sentDrafts reads the cards of the form, with their ids and fields as staff left them.
func sentDrafts(c *request) ([]*cardDraft, error) {
	form := c.Request.PostForm
	if n := len(form["draft"]); n == 0 || n > maxPageCards {
		return nil, invalid("the form must have from 1 to %d cards: read a card first", maxPageCards)
	}
	var drafts []*cardDraft
	for i, state := range form["draft"] {
		draft := &cardDraft{fields: card.Fields{}}
		if err := json.Unmarshal([]byte(state), draft); err != nil || len(draft.Card.Lines) > card.MaxLines ||
			len(draft.Scan) > 0 && draft.MediaType != http.DetectContentType(draft.Scan) ||
			!slices.Contains([]string{"", "image/png", "image/jpeg"}, draft.MediaType) {
			return nil, invalid("card %d of the form is damaged: read it again", i+1)
		}
		suffix := "-" + strconv.Itoa(i)
		if id := strings.TrimSpace(form.Get("id" + suffix)); id != "" && id != draft.Card.ID {
			draft.Card.ID, draft.Seen = id, nil
		}
		for _, field := range card.AllFields() {
			for value := range strings.Lines(formText(form.Get(string(field) + suffix))) {
				if value = strings.TrimSpace(value); value != "" {
					draft.fields[field] = append(draft.fields[field], value)
				}
			}
		}
		// What staff have put into a field is unclassified no longer.
		placed := slices.Concat(slices.Collect(maps.Values(draft.fields))...)
		draft.Unclassified = slices.DeleteFunc(draft.Unclassified, func(text string) bool { return slices.Contains(placed, text) })
		drafts = append(drafts, draft)
	}
	return drafts, nil
}

func (s *Server) readCardsForm(c *request) error {
	cards, problems, err := readCards(c, maxPageCards, false)
	view, scans := cardsView{Problems: problems}, 0
	for _, read := range cards {
		draft := newCardDraft(read.card, read.result)
		view.Drafts, scans = append(view.Drafts, draft), scans+len(draft.Scan)
		for _, warning := range read.result.Warnings {
			view.Problems = append(view.Problems, read.card.ID+": "+warning)
		}
	}
	if err == nil && scans > maxPageScanBytes {
		err = invalid("the scans come to more than %d MiB: scale them down, or send fewer at a time", maxPageScanBytes>>20)
	}
	if err != nil {
		return s.renderCards(c, cardsView{Text: c.PostForm("text")}, err)
	}
	return s.renderCards(c, view, nil)
}

// storeCardsForm gives the form back, with all that was typed into it, if it cannot be stored.
func (s *Server) storeCardsForm(c *request) error {
	drafts, err := sentDrafts(c)
	if err != nil {
		return err
	}
	view := cardsView{Drafts: drafts}
	cards, err := s.cardsToStore(c, drafts)
	if err != nil {
		return s.renderCards(c, view, err)
	}
	report, err := s.archive.AddCards(c.ctx, ocrsearch.ImportOptions{Author: c.staff}, cards...)
	if err == nil && report.Skipped > 0 {
		for _, note := range report.Notes {
			view.Problems = append(view.Problems, note.Message)
		}
		err = invalid("%d of the %d cards could not be stored", report.Skipped, len(cards))
	}
	if err != nil {
		return s.renderCards(c, view, err)
	}
	return c.redirect(parseAddress(cardsPath).with("done", "cards").with("count", strconv.Itoa(len(cards))).String())
}

// cardsToStore refuses, once, to replace a card that staff have not seen as it now stands.
func (s *Server) cardsToStore(c *request, drafts []*cardDraft) (cards []ocrsearch.StoredCard, err error) {
	var unseen []string
	for _, draft := range drafts {
		id := draft.Card.ID
		if slices.ContainsFunc(cards, func(other ocrsearch.StoredCard) bool { return other.Card.ID == id }) {
			return nil, invalid("two cards have the id %q: change one", id)
		}
		stored, err := s.archive.Card(c.ctx, id)
		if err != nil && !errors.Is(err, ocrsearch.ErrNotFound) {
			return nil, err
		}
		same := func(fields card.Fields) bool { return maps.EqualFunc(stored.Fields, fields, slices.Equal) }
		if err == nil && !same(draft.fields) && (draft.Seen == nil || !same(*draft.Seen)) {
			unseen, draft.Seen = append(unseen, id), &stored.Fields
		}
		scanned := draft.Card
		if scanned.Image, err = s.scanOf(c, draft); err != nil {
			return nil, err
		}
		cards = append(cards, ocrsearch.StoredCard{Card: scanned, Fields: draft.fields, MendedBy: c.staff})
	}
	if len(unseen) > 0 {
		return nil, fail(http.StatusConflict, "card_exists", "%s", strings.Join(unseen, ", "))
	}
	return cards, nil
}
