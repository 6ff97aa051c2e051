package store

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// MaxIDBytes is the longest id that a document may have.
const MaxIDBytes = 1024

// Incoming is a document made ready to store, so that a transaction has only to write it.
type Incoming struct {
	document                  ocr.Document
	meta                      string
	layout, hash              []byte
	images, lines, characters int
}

// Prepare checks and encodes a document.
func Prepare(d ocr.Document) (Incoming, error) {
	if err := validate(&d); err != nil {
		return Incoming{}, Errorf(ErrInvalid, "document %.80q: %w", d.ID, err)
	}
	in := Incoming{meta: encodeMeta(d.Meta), characters: countCharacters(d.Text)}
	d.Pages = slices.Clone(d.Pages)
	for i, page := range d.Pages {
		in.lines += len(page.Lines)
		if hasImage(page) {
			in.images++
		} else {
			d.Pages[i].Image = nil
		}
	}
	plain, err := encodeLayout(&d)
	if err != nil {
		return Incoming{}, Errorf(ErrInvalid, "document %.80q: a box or a score is not a finite number: %w", d.ID, err)
	}
	in.hash = hashDocument(&d, in.meta, plain)
	if plain != nil {
		in.layout, err = compress(plain)
	}
	in.document = d
	in.document.Candidates, in.document.Scores = nil, nil
	for i := range d.Pages {
		d.Pages[i].Lines = nil
	}
	return in, err
}

func validate(d *ocr.Document) error {
	switch {
	case strings.TrimSpace(d.ID) == "":
		return fmt.Errorf("it has no id")
	case len(d.ID) > MaxIDBytes:
		return fmt.Errorf("its id is longer than %d bytes", MaxIDBytes)
	case !utf8.ValidString(d.ID) || strings.ContainsFunc(d.ID, unicode.IsControl):
		return fmt.Errorf("its id holds a control character or is not UTF-8")
	case !utf8.ValidString(d.Text) || !utf8.ValidString(d.Title):
		return fmt.Errorf("its text is not UTF-8")
	}
	if len(d.Candidates) != 0 && len(d.Candidates) != countCharacters(d.Text) {
		return fmt.Errorf("it has %d characters but candidates for %d; give one string for each character that is not white space", countCharacters(d.Text), len(d.Candidates))
	}
	if len(d.Scores) != 0 && len(d.Scores) != len(d.Candidates) {
		return fmt.Errorf("it has candidates for %d characters but scores for %d", len(d.Candidates), len(d.Scores))
	}
	for i, page := range d.Pages {
		inside := within(page.Span, d.Text)
		for _, line := range page.Lines {
			inside = inside && within(line.Span, d.Text)
			for _, word := range line.Words {
				inside = inside && within(word.Span, d.Text)
			}
		}
		if !inside {
			return fmt.Errorf("the layout of page %d points outside the text or into a character", i+1)
		}
	}
	return nil
}

// within reports whether the span is a stretch of whole characters of the text.
func within(span ocr.Span, text string) bool {
	boundary := func(i int) bool { return i == len(text) || utf8.RuneStart(text[i]) }
	return 0 <= span.Start && span.Start <= span.End && span.End <= len(text) && boundary(span.Start) && boundary(span.End)
}

func countCharacters(text string) (n int) {
	for _, r := range text {
		if !unicode.IsSpace(r) {
			n++
		}
	}
	return n
}

// ID is the document's id.
func (in *Incoming) ID() string { return in.document.ID }

// Size is roughly the memory that the document holds.
func (in *Incoming) Size() int {
	size := len(in.document.Text) + len(in.meta) + len(in.layout)
	for _, page := range in.document.Pages {
		if page.Image != nil {
			size += len(page.Image.Data)
		}
	}
	return size
}

// outcome is what storing a document comes to.
type outcome int

// A document is new, differs from the one stored under its id, or is the same.
const (
	added outcome = iota
	replaced
	unchanged
)

// stored is what is known of an id before a document is put under it.
type stored struct {
	key                 int64
	outcome             outcome
	source, ocrRevision int64
}

func (q *session) compare(in *Incoming) (stored, error) {
	var (
		old     stored
		hash    []byte
		deleted bool
	)
	found, err := q.row(`SELECT key, hash, source, ocr_revision, deleted > 0 FROM documents WHERE id = ?`, in.ID()).find(&old.key, &hash, &old.source, &old.ocrRevision, &deleted)
	switch {
	case !found || deleted:
		old.outcome = added
	case bytes.Equal(hash, in.hash):
		old.outcome = unchanged
	default:
		old.outcome = replaced
	}
	return old, err
}

// put stores a document in place of the old one, if any, and says how many of its edits no longer
// find their place.
func (q *session) put(in *Incoming, old stored, source, revision int64) (stale int, err error) {
	if old.key != 0 {
		if err := q.dropContent(old.key); err != nil {
			return 0, err
		}
	}
	d := &in.document
	var key int64
	err = q.row(`INSERT INTO documents (id, revision, ocr_revision, born, hash, source, pages, images, characters, bytes, lines)
		VALUES (?1, ?2, ?2, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9)
		ON CONFLICT (id) DO UPDATE SET revision = ?2, ocr_revision = ?2, deleted = 0, hash = ?3, source = ?4,
			pages = ?5, images = ?6, characters = ?7, bytes = ?8, lines = ?9
		RETURNING key`,
		d.ID, revision, in.hash, source, max(1, len(d.Pages)), in.images, in.characters, len(d.Text), in.lines).scan(&key)
	if err != nil {
		return 0, err
	}
	if err := q.putContent(key, in); err != nil || old.key == 0 {
		return 0, err
	}
	return q.replay(key)
}

func (q *session) putContent(key int64, in *Incoming) error {
	d := &in.document
	if err := q.exec(`INSERT INTO texts (key, title, date, meta, text) VALUES (?, ?, ?, ?, ?)`, key, d.Title, d.Date, in.meta, d.Text); err != nil {
		return err
	}
	if in.layout != nil {
		if err := q.exec(`INSERT INTO layouts VALUES (?, ?)`, key, in.layout); err != nil {
			return err
		}
	}
	for i, page := range d.Pages {
		if image := page.Image; image != nil {
			if err := q.exec(`INSERT INTO images VALUES (?, ?, ?, ?, ?, ?)`, key, i, image.MediaType, image.Width, image.Height, image.Data); err != nil {
				return err
			}
		}
	}
	return nil
}

func (q *session) dropContent(key int64) error {
	for _, table := range []string{"texts", "layouts", "images"} {
		if err := q.exec(`DELETE FROM `+table+` WHERE key = ?`, key); err != nil {
			return err
		}
	}
	return nil
}
