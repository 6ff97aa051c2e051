package format

import (
	"cmp"
	"errors"
	"path"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// record sends a record that has text of its own.
func (j *job) record(line int, r record) {
	if r.ID == "" {
		j.problem(line, errors.New(`no id; give each document an "id", or name the key or column with --id-column`))
		return
	}
	if r.dateFault != nil {
		j.warn(line, r.dateFault)
	}
	j.finishRecord(&r)
	j.document(line, r.Document)
}

// wholeFile sends the one document of a file.
func (j *job) wholeFile(document ocr.Document, hints []pageHint) {
	if j.isCopy(document.Text) {
		return
	}
	if j.row != nil {
		j.row.describe(&document)
	}
	if document.ID == "" && j.file.nameless {
		document.ID = streamID(document.Text)
	}
	document.ID = cmp.Or(document.ID, j.source.Name)
	j.attachImages(&document, hints, true)
	j.document(0, document)
}

// finishRecord gives one of a file's many documents its metadata and images.
func (j *job) finishRecord(r *record) {
	if len(j.sheets) > 0 {
		var files []string
		if r.file != "" {
			files = []string{joinKey(r.file), path.Base(joinKey(r.file))}
		}
		if row := j.sheets.find(files, append(files, joinKey(r.ID))); row != nil {
			row.describe(&r.Document)
		}
	}
	if r.hints == nil && imageExtension(extensionOf(r.file)) {
		r.hints = []pageHint{{imageName: r.file}}
	}
	j.attachImages(&r.Document, r.hints, false)
}
