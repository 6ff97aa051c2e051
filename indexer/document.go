package indexer

import (
	"encoding/binary"
	"errors"
	"hash/crc32"

	index "github.com/blevesearch/bleve_index_api"
)

const (
	idField    = "_id"
	tokenField = "tokens"
	bodyField  = "body"
)

func encodeKey(key int64) []byte { return binary.BigEndian.AppendUint64(nil, uint64(key)) }

func decodeKey(id []byte) int64 { return int64(binary.BigEndian.Uint64(id)) }

// seal puts a checksum after a body, so that damage on disk never reaches a visitor as text.
func seal(key int64, body []byte) []byte {
	sealed := append(make([]byte, 0, len(body)+crc32.Size), body...)
	return binary.BigEndian.AppendUint32(sealed, checksum(key, body))
}

func unseal(key int64, sealed []byte) ([]byte, error) {
	end := len(sealed) - crc32.Size
	if end < 0 || checksum(key, sealed[:end]) != binary.BigEndian.Uint32(sealed[end:]) {
		return nil, errors.New("an entry fails its checksum")
	}
	return sealed[:end:end], nil
}

func checksum(key int64, body []byte) uint32 {
	return crc32.Update(uint32(key^key>>32), crc32.IEEETable, body)
}

// document is an Entry as scorch takes it. Bleve's own document types allocate several objects a
// token, for positions and frequencies that no probe asks about.
type document struct{ id, tokens, body field }

func newDocument(entry Entry) *document {
	id := encodeKey(entry.Key)
	return &document{
		id:     field{name: idField, options: index.IndexField | index.StoreField, value: id, tokens: []string{string(id)}},
		tokens: field{name: tokenField, options: index.IndexField | index.SkipFreqNorm, tokens: entry.Tokens},
		body:   field{name: bodyField, options: index.StoreField, value: seal(entry.Key, entry.Body)},
	}
}

func (d *document) VisitFields(visit index.FieldVisitor) {
	visit(&d.id)
	visit(&d.tokens)
	visit(&d.body)
}

func (d *document) ID() string                                 { return d.id.tokens[0] }
func (d *document) Size() int                                  { return len(d.body.value) }
func (d *document) VisitComposite(index.CompositeFieldVisitor) {}
func (d *document) HasComposite() bool                         { return false }
func (d *document) NumPlainTextBytes() uint64                  { return 0 }
func (d *document) AddIDField()                                {}
func (d *document) StoredFieldsBytes() uint64                  { return uint64(len(d.body.value)) }
func (d *document) Indexed() bool                              { return true }

type field struct {
	name        string
	options     index.FieldIndexingOptions
	value       []byte
	tokens      []string
	frequencies index.TokenFrequencies
}

func (f *field) Analyze() {
	// A segment takes the token from the map's key, so all can share one value. A frequency of 0
	// takes a byte less than 1; but only with 1 does a token of one document, as an id is, need no list.
	shared := new(index.TokenFreq)
	if !f.options.SkipFreqNorm() {
		shared.SetFrequency(1)
	}
	f.frequencies = make(index.TokenFrequencies, len(f.tokens))
	for _, token := range f.tokens {
		f.frequencies[token] = shared
	}
}

func (f *field) Name() string                                     { return f.name }
func (f *field) Value() []byte                                    { return f.value }
func (f *field) ArrayPositions() []uint64                         { return nil }
func (f *field) EncodedFieldType() byte                           { return 't' }
func (f *field) Options() index.FieldIndexingOptions              { return f.options }
func (f *field) AnalyzedLength() int                              { return len(f.tokens) }
func (f *field) AnalyzedTokenFrequencies() index.TokenFrequencies { return f.frequencies }
func (f *field) NumPlainTextBytes() uint64                        { return 0 }
