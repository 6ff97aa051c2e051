package match

import (
	"encoding/binary"
	"errors"
	"unsafe"

	"github.com/ocrsearch/ocrsearch/internal/text"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// Page is a document as the matcher sees it: folded text, and the engine's other readings.
type Page struct {
	Text string
	// choices and alternatives are packed; see candidates.go.
	choices      choices
	alternatives alternatives
}

// NewPage folds a document. Offsets in its matches are those of text.FoldWithOffsets(doc.Text).
func NewPage(doc ocr.Document) Page {
	if len(doc.Candidates) == 0 && !hasAlternatives(doc) {
		return Page{Text: text.Fold(doc.Text)}
	}
	folded := text.FoldWithOffsets(doc.Text)
	page := Page{Text: folded.Text}
	page.choices, page.alternatives = packReadings(doc, folded)
	return page
}

// Candidates visits the engine's CJK candidates in order of position, which counts the characters of Text.
func (p Page) Candidates(visit func(position int, candidate rune, logScore float64)) {
	for i := range p.choices.len() {
		if symbol := p.choices.symbol(i); symbol.IsCharacter() {
			visit(p.choices.position(i), rune(symbol), p.choices.logScore(i))
		}
	}
}

// AppendBinary appends the page in the form that ParsePage reads.
func (p Page) AppendBinary(to []byte) ([]byte, error) {
	for _, part := range []string{p.Text, string(p.choices), string(p.alternatives)} {
		to = append(binary.AppendUvarint(to, uint64(len(part))), part...)
	}
	return to, nil
}

var errDamagedPage = errors.New("an entry of the index is damaged")

// ParsePage reads a page from the start of data and returns what follows it. The page shares
// data's memory: it is valid only while data is unchanged. Results of Find are not tied to it.
func ParsePage(data []byte) (page Page, rest []byte, err error) {
	var parts [3]string
	for i := range parts {
		size, n := binary.Uvarint(data)
		if n <= 0 || size > uint64(len(data)-n) {
			return Page{}, nil, errDamagedPage
		}
		parts[i], data = unsafe.String(unsafe.SliceData(data[n:]), size), data[n+int(size):]
	}
	return Page{parts[0], choices(parts[1]), alternatives(parts[2])}, data, nil
}
