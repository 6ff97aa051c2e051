package format

import (
	"errors"
	"fmt"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/input"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// writtenDateKey keeps, as metadata, a date that could not be read.
const writtenDateKey = "date_as_written"

// record is a row of a sheet, a JSON object or a TREC document.
type record struct {
	ocr.Document
	// file is the file or image that the record names.
	file string
	// hints is set for a record that came with a layout.
	hints []pageHint
	// dateFault is why Date is empty although the record has one.
	dateFault error
}

// newRecord puts each value where its column's role says, and the rest in the metadata.
func newRecord(headers, values []string, columns roles, options Options) record {
	var r record
	for i, value := range values[:min(len(values), len(headers))] {
		if i == columns[textRole] {
			r.Text = input.UnixLines(value)
			continue
		}
		switch value = strings.TrimSpace(value); i {
		case columns[idRole]:
			r.ID = value
		case columns[titleRole]:
			r.Title = value
		case columns[dateRole]:
			r.setDate(value, options)
		case columns[fileRole]:
			r.file = value
			fallthrough
		default:
			setMeta(&r.Document, strings.TrimSpace(headers[i]), value)
		}
	}
	return r
}

func (r *record) setDate(written string, options Options) {
	r.Date, r.dateFault = input.ParseDateInOrder(written, input.DateOrder(options.DateOrder))
	if errors.Is(r.dateFault, input.ErrAmbiguousDate) {
		r.dateFault = fmt.Errorf("%w, or give --date-order dmy or mdy", r.dateFault)
	}
	if r.dateFault != nil {
		r.dateFault = fmt.Errorf("%w (the document is kept, without a date)", r.dateFault)
		setMeta(&r.Document, writtenDateKey, written)
	}
}

func setMeta(document *ocr.Document, key, value string) {
	if key == "" || value == "" {
		return
	}
	if document.Meta == nil {
		document.Meta = map[string]string{}
	}
	document.Meta[key] = value
}

// plainID undoes what spreadsheets do to a numeric id: 17.0, and ="007" to keep the zeros.
func plainID(id string) string {
	if inner, found := strings.CutPrefix(id, `="`); found && strings.HasSuffix(inner, `"`) {
		return inner[:len(inner)-1]
	}
	if whole, found := strings.CutSuffix(id, ".0"); found && allDigits(whole) {
		return whole
	}
	return id
}

func allDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }
