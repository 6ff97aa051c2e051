package store

import (
	"bytes"
	"strings"
)

// moved recognises a file that was imported before from another place. Its name was taken, by
// itself, so it came with a longer one; left so, moving a delivery would double every document.
//
// It is the same file only if the old one is gone and the documents are the same to the byte. Then
// it is given its old id, and moved returns the old source's number.
func (run *Import) moved(q *session, step Step) (source int64, err error) {
	in := step.Document
	if run.Gone == nil || step.Path == "" || in.ID() != step.Name || in.characters == 0 {
		return 0, nil
	}
	for _, id, longer := strings.Cut(in.ID(), "/"); longer; _, id, longer = strings.Cut(id, "/") {
		var (
			path string
			hash []byte
		)
		found, err := q.row(`SELECT sources.id, path, hash FROM documents JOIN sources ON sources.id = source
			WHERE documents.id = ?1 AND name = ?1 AND NOT EXISTS (SELECT 1 FROM documents WHERE id = ?2)`, id, in.ID()).find(&source, &path, &hash)
		if err != nil {
			return 0, err
		} else if !found || !run.Gone(path) {
			continue
		}
		layout, err := decompress(in.layout)
		if err != nil {
			return 0, err
		}
		renamed := in.document
		if renamed.ID = id; bytes.Equal(hash, hashDocument(&renamed, in.meta, layout)) {
			in.document, in.hash = renamed, hash
			return source, nil
		}
	}
	return 0, nil
}

// followMove has a moved file's new source take over from its old one.
func (run *Import) followMove(q *session, step Step, source int64) error {
	old, err := run.moved(q, step)
	if old == 0 || err != nil {
		return err
	}
	if err := q.exec(`UPDATE documents SET source = ? WHERE source = ? AND source > 0`, source, old); err != nil {
		return err
	}
	if err := q.exec(`DELETE FROM sources WHERE id = ?`, old); err != nil {
		return err
	}
	return q.exec(`UPDATE sources SET name = ? WHERE id = ?`, step.Document.ID(), source)
}
