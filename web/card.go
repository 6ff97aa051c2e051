package web

import (
	"bytes"
	"cmp"
	"io"
	"net/http"
	"strings"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/correction/card"
	"github.com/ocrsearch/ocrsearch/indexer/format"
	"github.com/ocrsearch/ocrsearch/internal/input"
)

const (
	cardsPath = "/staff/cards"
	// The page carries its cards and their scans in its form, which has room for 1,000 values and 18 MiB.
	maxPageCards     = 50
	maxPageScanBytes = 12 << 20
	maxAPICards      = 10_000
	// maxAddressBytes bounds clean addresses once they are unpacked.
	maxAddressBytes = 16 << 20
)

func (s *Server) cardRoutes(r routes) {
	r.page(get, cardsPath, staffOnly, s.cardsPage)
	r.page(post, cardsPath, staffOnly, s.readCardsForm).accepting(maxFormFileBytes).long()
	r.page(post, cardsPath+"/download", staffOnly, s.downloadCardsForm).accepting(maxFormFileBytes)
	r.page(post, cardsPath+"/store", staffOnly, s.storeCardsForm).accepting(maxFormFileBytes).long()
	r.api(post, "/cards", staffOnly, s.cardsAPI).accepting(maxFormFileBytes).long()
}

type readCard struct {
	card   card.Card
	result card.Result
}

// readCards reads the cards of a form's file and text. Cards that cannot be read are problems.
func readCards(c *request, most int, explain bool) (cards []readCard, problems []string, err error) {
	options := card.Options{Explain: explain}
	err = c.formFile("clean", func(name string, file io.Reader) error {
		decoded, err := input.NewFile(name, file, "")
		if err != nil {
			return err
		}
		text, err := decoded.Text(maxAddressBytes)
		options.Addresses = strings.Split(text, "\n")
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	reader, err := card.NewReader(c.ctx, options)
	if err != nil {
		return nil, nil, err
	}

	sent := false
	take := func(name string, file io.Reader) error {
		sent = true
		reading := format.Options{Language: strings.TrimSpace(c.Request.PostFormValue("language"))}
		for found, err := range ocrsearch.ReadCardStream(c.ctx, name, file, reading) {
			if err != nil {
				return err
			} else if len(cards)+len(problems) >= most {
				return invalid("%s has more than %d cards: send fewer at a time, or use the command 'ocrsearch card'", name, most)
			} else if found.Err != nil {
				problems = append(problems, found.Err.Error())
			} else if result, err := reader.Read(c.ctx, found.Card); err != nil {
				problems = append(problems, found.Place+": "+err.Error())
			} else {
				cards = append(cards, readCard{found.Card, result})
			}
		}
		return nil
	}
	err = c.formFile("file", take)
	if text := strings.TrimSpace(formText(c.Request.PostFormValue("text"))); text != "" && err == nil {
		err = take("card", strings.NewReader(text))
	}
	switch {
	case err == nil && !sent:
		err = errNoFile()
	case err == nil && len(cards) == 0:
		err = invalid("%s", cmp.Or(strings.Join(problems, "; "), "the file has no cards"))
	}
	return cards, problems, err
}

func (s *Server) cardsAPI(c *request) error {
	var explain, store bool
	if err := parseSwitches(c.Request.PostForm, []namedSwitch{{"explain", &explain}, {"store", &store}}); err != nil {
		return err
	}
	cards, problems, err := readCards(c, maxAPICards, explain)
	if err != nil {
		return err
	}
	answer := struct {
		Cards    []card.Result           `json:"cards"`
		Problems []string                `json:"problems,omitempty"`
		Stored   *ocrsearch.ImportReport `json:"stored,omitempty"`
	}{Problems: problems}
	var toStore []ocrsearch.StoredCard
	for _, read := range cards {
		answer.Cards = append(answer.Cards, read.result)
		if len(read.result.Items) > 0 {
			toStore = append(toStore, ocrsearch.StoredCard{Card: read.card, Fields: read.result.Fields})
		}
	}
	if store {
		report, err := s.archive.AddCards(c.ctx, ocrsearch.ImportOptions{Author: c.staff}, toStore...)
		if err != nil {
			return err
		}
		answer.Stored = &report
	}
	return c.json(http.StatusOK, answer)
}

func (s *Server) downloadCardsForm(c *request) error {
	chosen, err := card.ParseFormat(c.PostForm("format"))
	if err != nil {
		return invalid("%v", err)
	}
	drafts, err := sentDrafts(c)
	if err != nil {
		return err
	}
	var file bytes.Buffer
	writer, err := card.NewWriter(&file, chosen)
	for _, draft := range drafts {
		if err == nil {
			err = writer.Write(card.Result{ID: draft.Card.ID, Fields: draft.fields, Unclassified: draft.Unclassified})
		}
	}
	if err != nil {
		return err
	} else if err := writer.Close(); err != nil {
		return err
	}
	download := map[card.Format]struct{ name, mediaType string }{
		card.JSONLines: {"cards.jsonl", "application/jsonl; charset=utf-8"},
		card.XML:       {"cards.xml", "application/xml; charset=utf-8"},
		card.CSV:       {"cards.csv", csvType},
		card.VCard:     {"cards.vcf", "text/vcard; charset=utf-8"},
	}[chosen]
	c.attach(download.name, download.mediaType)
	return c.send(http.StatusOK, download.mediaType, file.Bytes())
}
