package search

import (
	"encoding/binary"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"
	"unsafe"

	"github.com/ocrsearch/ocrsearch/indexer"
	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/query"
	"github.com/ocrsearch/ocrsearch/internal/text"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// body is all that matching, ranking, filters and facets need of a document. A parsed body shares
// the engine's memory: clone a string before keeping it.
type body struct {
	id   string
	date query.Period
	// title is folded.
	title  string
	fields fields
	// corrected is empty where the corrections, if any, change nothing that a search sees.
	original, corrected match.Page
}

// field is an item of metadata. Its key is the name as a query has it.
type field struct{ key, name, value, folded string }

// fields packs each field as its four strings.
type fields string

func (f fields) all() iter.Seq[field] {
	return func(yield func(field) bool) {
		for r := (reader{rest: string(f)}); r.rest != "" && !r.failed; {
			if !yield(field{r.text(), r.text(), r.text(), r.text()}) {
				return
			}
		}
	}
}

func newBody(doc ocr.Document, corrected string) body {
	b := body{id: doc.ID, date: query.PeriodOf(doc.Date), title: text.Fold(doc.Title), original: match.NewPage(doc)}
	if corrected != "" && corrected != doc.Text {
		if folded := text.Fold(corrected); folded != b.original.Text {
			b.corrected.Text = folded
		}
	}
	var packed []byte
	for _, name := range slices.Sorted(maps.Keys(doc.Meta)) {
		if key, value := query.FieldName(name), strings.TrimSpace(doc.Meta[name]); key != "" && value != "" {
			packed = appendTexts(packed, key, name, value, text.Fold(value))
		}
	}
	b.fields = fields(packed)
	return b
}

func (b *body) encode() []byte {
	data := make([]byte, 0, len(b.id)+len(b.title)+len(b.fields)+len(b.corrected.Text)+len(b.original.Text)+32)
	data = binary.AppendUvarint(data, uint64(b.date.First))
	data = binary.AppendUvarint(data, uint64(b.date.Last-b.date.First))
	data = appendTexts(data, b.id, b.title, string(b.fields), b.corrected.Text)
	data, _ = b.original.AppendBinary(data) // It cannot fail.
	return data
}

func (b *body) parse(data []byte) (err error) {
	r := reader{rest: unsafe.String(unsafe.SliceData(data), len(data))}
	b.date.First = int(r.number())
	b.date.Last = b.date.First + int(r.number())
	b.id, b.title, b.fields, b.corrected.Text = r.text(), r.text(), fields(r.text()), r.text()
	if b.original, _, err = match.ParsePage(data[len(data)-len(r.rest):]); err != nil || r.failed {
		return fmt.Errorf("%w: an entry cannot be read; run `ocrsearch reindex`", indexer.ErrDamaged)
	}
	return nil
}

// Lengths are counted in coarse units and capped, so that they have few bits; see lengthTokens.
const (
	lengthUnit = 8
	lengthBits = 20
)

func (b *body) length() int {
	return min((len(b.original.Text)+len(b.title))/lengthUnit+1, 1<<lengthBits-1)
}

func appendTexts(data []byte, texts ...string) []byte {
	for _, s := range texts {
		data = append(binary.AppendUvarint(data, uint64(len(s))), s...)
	}
	return data
}

type reader struct {
	rest   string
	failed bool
}

func (r *reader) number() uint64 {
	number, size := binary.Uvarint(unsafe.Slice(unsafe.StringData(r.rest), len(r.rest)))
	if size <= 0 {
		r.failed = true
		return 0
	}
	r.rest = r.rest[size:]
	return number
}

func (r *reader) text() (s string) {
	if size := r.number(); size <= uint64(len(r.rest)) {
		s, r.rest = r.rest[:size], r.rest[size:]
	} else {
		r.failed = true
	}
	return s
}
