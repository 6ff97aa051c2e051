package store

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"hash/crc64"
	"io"
	"sync"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// layout is the part of a document that a list of hits does not need.
type layout struct {
	Pages      []ocr.Page  `json:"pages,omitempty"`
	Candidates []string    `json:"candidates,omitempty"`
	Scores     [][]float32 `json:"scores,omitempty"`
	Unranked   bool        `json:"unranked,omitempty"`
}

// A compressor takes a megabyte to set up, far more than most layouts.
var compressors = sync.Pool{New: func() any {
	w, _ := gzip.NewWriterLevel(io.Discard, gzip.BestSpeed)
	return w
}}

// encodeLayout gives nil for a document of plain text.
func encodeLayout(d *ocr.Document) ([]byte, error) {
	if len(d.Pages) == 0 && len(d.Candidates) == 0 && !d.Unranked {
		return nil, nil
	}
	return json.Marshal(layout{d.Pages, d.Candidates, d.Scores, d.Unranked})
}

func compress(plain []byte) ([]byte, error) {
	var packed bytes.Buffer
	w := compressors.Get().(*gzip.Writer)
	defer compressors.Put(w)
	w.Reset(&packed)
	if _, err := w.Write(plain); err != nil {
		return nil, err
	}
	err := w.Close()
	return packed.Bytes(), err
}

func decompress(packed []byte) ([]byte, error) {
	if len(packed) == 0 {
		return nil, nil
	}
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(r)
}

func decodeLayout(packed []byte, d *ocr.Document) error {
	plain, err := decompress(packed)
	if plain == nil || err != nil {
		return err
	}
	var l layout
	err = json.Unmarshal(plain, &l)
	d.Pages, d.Candidates, d.Scores, d.Unranked = l.Pages, l.Candidates, l.Scores, l.Unranked
	return err
}

func encodeMeta(meta map[string]string) string {
	if len(meta) == 0 {
		return ""
	}
	encoded, _ := json.Marshal(meta) // strings cannot fail
	return string(encoded)
}

func decodeMeta(encoded string) (meta map[string]string, err error) {
	if encoded != "" {
		err = json.Unmarshal([]byte(encoded), &meta)
	}
	return meta, err
}

// hashDocument tells an unchanged document on import, and a damaged one on a check.
func hashDocument(d *ocr.Document, meta string, layout []byte) []byte {
	hash := sha256.New()
	add := func(part []byte) {
		hash.Write(binary.AppendUvarint(nil, uint64(len(part))))
		hash.Write(part)
	}
	for _, part := range []string{d.ID, d.Title, d.Date, meta, d.Text} {
		add([]byte(part))
	}
	add(layout)
	for _, page := range d.Pages {
		if hasImage(page) {
			add(page.Image.Data)
		}
	}
	return hash.Sum(nil)[:16]
}

func hasImage(page ocr.Page) bool { return page.Image != nil && len(page.Image.Data) > 0 }

// basisOf identifies the text that an edit was made on.
func basisOf(text string) int64 {
	return int64(crc64.Checksum([]byte(text), crc64.MakeTable(crc64.ECMA)))
}
