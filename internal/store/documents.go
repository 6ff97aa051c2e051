package store

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// Text is a document without its layout, candidates and images.
type Text struct {
	Key             int64
	ID, Title, Date string
	Meta            map[string]string
	Text            string
	// Corrected is Text itself where nothing has been corrected.
	Corrected string
	Revision  int64
	// Pages is at least one. Images counts the pages that have a scan.
	Pages, Images int
	// Layout says that the pages have lines.
	Layout bool
}

const selectTexts = `SELECT d.key, d.id, title, date, meta, text, corrected, revision, pages, images, lines > 0
	FROM json_each(?) AS k CROSS JOIN documents AS d ON d.key = k.value CROSS JOIN texts AS t ON t.key = d.key
	WHERE deleted = 0`

// Texts fetches what a list of hits shows. A key that has no document is left out.
func (s *Store) Texts(ctx context.Context, keys []int64) (map[int64]Text, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	rows, err := s.selectTexts.Query(keyList(keys))
	if err != nil {
		return nil, s.explain(err)
	}
	defer func() { _ = rows.Close() }()
	texts := make(map[int64]Text, len(keys))
	for rows.Next() {
		var (
			t         Text
			meta      string
			corrected *string
		)
		if err := rows.Scan(&t.Key, &t.ID, &t.Title, &t.Date, &meta, &t.Text, &corrected, &t.Revision, &t.Pages, &t.Images, &t.Layout); err != nil {
			return nil, s.explain(err)
		}
		if t.Meta, err = decodeMeta(meta); err != nil {
			return nil, damagedDocument(t.ID, err)
		}
		if t.Corrected = t.Text; corrected != nil {
			t.Corrected = *corrected
		}
		texts[t.Key] = t
	}
	return texts, s.explain(rows.Err())
}

func keyList(keys []int64) string {
	if len(keys) == 0 {
		return "[]"
	}
	list, _ := json.Marshal(keys) // numbers cannot fail
	return string(list)
}

func damagedDocument(id string, cause error) error {
	return damaged(fmt.Sprintf("document %q", id), cause.Error())
}

// IDs gives the ids of the documents with these keys. A key that has no document is left out.
func (s *Store) IDs(ctx context.Context, keys []int64) (map[int64]string, error) {
	found, err := get(ctx, s, func(q *session) ([]Text, error) {
		return collect(q, func(t *Text) []any { return []any{&t.Key, &t.ID} },
			`SELECT d.key, d.id FROM json_each(?) AS k CROSS JOIN documents AS d ON d.key = k.value WHERE deleted = 0`, keyList(keys))
	})
	ids := make(map[int64]string, len(found))
	for _, t := range found {
		ids[t.Key] = t.ID
	}
	return ids, err
}

// Key is the number of the document with this id. It stays the same when the document is replaced.
func (s *Store) Key(ctx context.Context, id string) (int64, error) {
	return get(ctx, s, func(q *session) (int64, error) { return q.key(id) })
}

func (q *session) key(id string) (key int64, err error) {
	found, err := q.row(`SELECT key FROM documents WHERE id = ? AND deleted = 0`, id).find(&key)
	if err == nil && !found {
		err = notFound("document", id)
	}
	return key, err
}

// Record fetches a whole document, but for its images' data.
func (s *Store) Record(ctx context.Context, key int64) (*Record, error) {
	return get(ctx, s, func(q *session) (*Record, error) { return q.record(key) })
}

func (q *session) record(key int64) (*Record, error) {
	var (
		r      Record
		meta   string
		layout []byte
		edited bool
	)
	found, err := q.row(`SELECT id, title, date, meta, text, layout, revision, EXISTS (SELECT 1 FROM edits WHERE edits.key = documents.key)
		FROM documents JOIN texts USING (key) LEFT JOIN layouts USING (key) WHERE key = ? AND deleted = 0`, key).find(
		&r.ID, &r.Title, &r.Date, &meta, &r.Text, &layout, &r.Revision, &edited)
	if err != nil {
		return nil, err
	} else if !found {
		return nil, notFound("document number", key)
	}
	if r.Meta, err = decodeMeta(meta); err != nil {
		return nil, damagedDocument(r.ID, err)
	}
	if err := decodeLayout(layout, &r.Document); err != nil {
		return nil, damagedDocument(r.ID, err)
	}
	if edited {
		edits, err := q.edits(key)
		if err != nil {
			return nil, err
		}
		r.Corrections, r.Stale = play(r.Text, edits)
	}
	r.Corrected = applyCorrections(r.Text, r.Corrections)
	return &r, nil
}

// Image fetches the scan of a page, counted from zero.
func (s *Store) Image(ctx context.Context, id string, page int) (*ocr.Image, error) {
	return get(ctx, s, func(q *session) (*ocr.Image, error) {
		var image ocr.Image
		found, err := q.row(`SELECT media_type, width, height, data FROM documents JOIN images USING (key)
			WHERE id = ? AND page = ? AND deleted = 0`, id, page).find(&image.MediaType, &image.Width, &image.Height, &image.Data)
		if err != nil {
			return nil, err
		} else if !found {
			return nil, notFound(fmt.Sprintf("the image of page %d of document", page+1), id)
		}
		return &image, nil
	})
}
