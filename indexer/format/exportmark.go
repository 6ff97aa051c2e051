package format

// hOCR and ALTO have no place for a document's id, title, date and metadata, and say nothing
// exact about white space. Our exports carry those as named values (meta elements in hOCR,
// OtherTag in ALTO), which other programs pass over and our readers take back.

import (
	"iter"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/input"
	"github.com/ocrsearch/ocrsearch/ocr"
)

const (
	exportMark   = "ocrsearch"
	altoImageTag = "ocrsearch-image"

	idField       = "ocrsearch.id"
	titleField    = "DC.title"
	dateField     = "DC.date"
	metaPrefix    = "ocrsearch.meta."
	unrankedField = "ocrsearch.unranked"
	// unendedField lists the pages, from 1, whose last line has no line end.
	unendedField = "ocrsearch.unended"
)

func describedFields(document ocr.Document, pages []writtenPage) iter.Seq2[string, string] {
	return func(yield func(name, value string) bool) {
		var unended []string
		for index, page := range pages {
			if page.unended {
				unended = append(unended, strconv.Itoa(index+1))
			}
		}
		fields := [][2]string{{idField, document.ID}, {titleField, document.Title}, {dateField, document.Date}, {unendedField, strings.Join(unended, " ")}}
		if document.Unranked {
			fields = append(fields, [2]string{unrankedField, "true"})
		}
		for _, key := range slices.Sorted(maps.Keys(document.Meta)) {
			fields = append(fields, [2]string{metaPrefix + key, document.Meta[key]})
		}
		for _, field := range fields {
			if (field[1] != "" || field[0] == idField) && !yield(field[0], field[1]) {
				return
			}
		}
	}
}

// describe takes one named value. Dublin Core's are also hOCR's own way to give a title and date.
func (a *assembler) describe(name, value string) {
	switch key, isMeta := strings.CutPrefix(name, metaPrefix); {
	case isMeta:
		setMeta(&a.document, key, value)
	case name == idField:
		a.document.ID, a.verbatim = value, true
	case strings.EqualFold(name, titleField):
		a.document.Title = value
	case strings.EqualFold(name, dateField):
		var err error
		if a.document.Date, err = input.ParseDate(value); err != nil {
			setMeta(&a.document, writtenDateKey, value)
		}
	case name == unrankedField:
		a.document.Unranked = true
	case name == unendedField:
		a.unended = map[int]bool{}
		for _, number := range numbersIn(value) {
			a.unended[int(number)-1] = true
		}
	}
}
