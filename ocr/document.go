// Package ocr holds what an OCR engine says of a document: its text, where the text stands on
// the page, and what else each character might be. It is plain data, shared by every other package.
package ocr

// Document is one item of an archive: a clipping, a page or a whole volume.
//
// Text is the single copy of the words. Pages, lines and words point into it by byte offset, so a
// term that runs over a line or a page is still one stretch of Text.
type Document struct {
	ID    string `json:"id"`
	Title string `json:"title,omitempty"`
	// Date is YYYY, YYYY-MM or YYYY-MM-DD, or empty.
	Date string            `json:"date,omitempty"`
	Meta map[string]string `json:"meta,omitempty"`

	// Text is in reading order. A line ends with "\n", and pages are parted by "\f".
	Text string `json:"text"`
	// Pages is empty for text that came with no layout.
	Pages []Page `json:"pages,omitempty"`

	// Candidates is empty, or has one string for each character of Text that is not white space:
	// what the engine thought that character might be, best first. A string may be empty.
	Candidates []string `json:"candidates,omitempty"`
	// Scores is empty, or has the candidates' probabilities in the same shape. A position that the
	// engine gave no scores for has none.
	Scores [][]float32 `json:"scores,omitempty"`
	// Unranked says that the order of the candidates means nothing.
	Unranked bool `json:"unranked,omitempty"`
}

// Span is the bytes [Start, End) of a document's Text.
type Span struct {
	Start int `json:"start"`
	End   int `json:"end"`
}

// Overlaps reports whether the two spans share a byte.
func (s Span) Overlaps(other Span) bool { return s.Start < other.End && other.Start < s.End }

// Page is one side of a sheet. Its boxes are in the units of Width and Height, whatever those
// are: scale by the image's size over the page's to place a box on the image.
type Page struct {
	Span
	Width  float64 `json:"width,omitempty"`
	Height float64 `json:"height,omitempty"`
	Image  *Image  `json:"image,omitempty"`
	Lines  []Line  `json:"lines,omitempty"`
}

// Image is the scan of a page, as a PNG or JPEG that a browser can show.
type Image struct {
	MediaType string `json:"media_type"`
	// Width and Height are in pixels.
	Width  int `json:"width"`
	Height int `json:"height"`
	// Data is set by a reader. An archive keeps it apart and hands it out on request.
	Data []byte `json:"-"`
}

// Line is a line of print, or a column of vertical print. Its span leaves out the line end.
type Line struct {
	Span
	Box      Box    `json:"box,omitzero"`
	Vertical bool   `json:"vertical,omitempty"`
	Words    []Word `json:"words,omitempty"`
}

// Word is the smallest piece of a line that the engine placed: a word, or a single character.
type Word struct {
	Span
	Box Box `json:"box,omitzero"`
	// Confidence is in (0, 1], or 0 when the engine gave none.
	Confidence float32 `json:"confidence,omitempty"`
	// Alternatives are other readings of the whole word, best first.
	Alternatives []string `json:"alternatives,omitempty"`
}

// Box is a rectangle as left, top, right and bottom. The zero Box is "not known".
type Box [4]float64
