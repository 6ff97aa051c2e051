package ocrsearch

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"unicode"

	"github.com/ocrsearch/ocrsearch/correction/card"
	"github.com/ocrsearch/ocrsearch/internal/store"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// StoredCard is a business card as an archive keeps it: a document whose text is the OCR and whose
// metadata are the fields, so that the query company:青禾 finds it.
type StoredCard struct {
	Card   card.Card
	Fields card.Fields
	// MendedBy is the member of staff who went over the fields, or empty.
	MendedBy string
}

// CardFilter is the Filters of a search among the stored cards alone.
func CardFilter() map[string][]string { return map[string][]string{cardTypeKey: {cardType}} }

const (
	cardTypeKey, cardType = "type", "card"
	cardMenderKey         = "mended_by"
	// cardDigitsKey has the numbers without their marks, to be found however they are typed.
	cardDigitsKey = "digits"
)

// cardKey is a field's key in the metadata. "title" is taken: it is the document's own.
func cardKey(field card.Field) string {
	if field == card.Title {
		return "position"
	}
	return string(field)
}

// AddCards stores cards, replacing those with the same ids. Fields that staff mended are kept, unless
// the new ones are mended too. A card whose id is that of another kind of document is skipped.
func (a *Archive) AddCards(ctx context.Context, options ImportOptions, cards ...StoredCard) (ImportReport, error) {
	var documents []ocr.Document
	var refused []ImportNote
	for _, c := range cards {
		old, err := a.Document(ctx, c.Card.ID)
		switch {
		case errors.Is(err, ErrNotFound):
		case err != nil:
			return ImportReport{}, err
		case old.Meta[cardTypeKey] != cardType:
			refused = append(refused, ImportNote{Kind: NoteSkipped, Message: "the card " + c.Card.ID + " has the id of a document that is no card; give it another"})
			continue
		case c.MendedBy == "" && old.Meta[cardMenderKey] != "":
			c.Fields, c.MendedBy = cardFields(old.Meta), old.Meta[cardMenderKey]
		}
		documents = append(documents, c.document())
	}
	report, err := a.Add(ctx, options, documents...)
	for _, note := range refused {
		if report.Skipped++; len(report.Notes) < MaxReportNotes {
			report.Notes = append(report.Notes, note)
		}
		if options.Note != nil {
			options.Note(note)
		}
	}
	return report, err
}

// Card fetches a stored card, with its scan if it has one.
func (a *Archive) Card(ctx context.Context, id string) (StoredCard, error) {
	record, err := a.Document(ctx, id)
	if err != nil {
		return StoredCard{}, err
	}
	if record.Meta[cardTypeKey] != cardType {
		return StoredCard{}, store.Errorf(ErrNotFound, "the document %q is not a card", id)
	}
	stored := StoredCard{Card: card.FromDocument(record.Document)[0], Fields: cardFields(record.Meta), MendedBy: record.Meta[cardMenderKey]}
	if stored.Card.Image != nil {
		stored.Card.Image, err = a.Image(ctx, id, 0)
	}
	return stored, err
}

func (c StoredCard) document() ocr.Document {
	d := c.Card.Document()
	d.Meta = map[string]string{cardTypeKey: cardType}
	set := func(key string, values ...string) {
		if value := strings.Join(values, "\n"); value != "" {
			d.Meta[key] = value
		}
	}
	for field, values := range c.Fields {
		set(cardKey(field), values...)
	}
	numbers := slices.Concat(c.Fields[card.Phone], c.Fields[card.Fax], c.Fields[card.Mobile])
	for i, number := range numbers {
		numbers[i] = strings.Join(strings.FieldsFunc(number, func(r rune) bool { return !unicode.IsDigit(r) }), "")
	}
	set(cardDigitsKey, numbers...)
	set(cardMenderKey, c.MendedBy)

	heading := slices.DeleteFunc([]string{c.Fields.First(card.Name), c.Fields.First(card.Title), c.Fields.First(card.Company)},
		func(part string) bool { return part == "" })
	d.Title = cmp.Or(strings.Join(heading, " · "), d.ID)
	return d
}

func cardFields(meta map[string]string) card.Fields {
	fields := card.Fields{}
	for _, field := range card.AllFields() {
		if value := meta[cardKey(field)]; value != "" {
			fields[field] = strings.Split(value, "\n")
		}
	}
	return fields
}
