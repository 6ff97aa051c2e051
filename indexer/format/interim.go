package format

import (
	"fmt"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/ocrsearch/ocrsearch/ocr"
)

type tools struct{}

func (tools) close() {}

type links struct{}

type fileFormat struct {
	name string
	read func(*job) error
}

func (j *job) finishRecord(int, *record) {}

func (j *job) wholeFile(document ocr.Document, _ []string) {
	document.ID = j.source.Name
	j.document(0, document)
}

func (s *session) plan(t *tree, _ *tree) error {
	for _, f := range t.files {
		if f.beside {
			continue
		}
		j := s.newJob(f)
		if f.fault == nil {
			f.opened, f.fault = openContent(s.ctx, f)
		}
		if f.fault != nil {
			j.start(func() { j.report(f.fault) })
			continue
		}
		switch head := strings.TrimSpace(f.opened.headText(s.options.Encoding)); {
		case strings.HasPrefix(head, "[") || strings.HasPrefix(head, "{\n"):
			f.format = &fileFormat{"JSON", func(j *job) error { return scanJSON(j, j.takeRecord) }}
		case strings.HasPrefix(head, "{") || extensionOf(f.path) == "jsonl":
			f.format = &fileFormat{"JSON Lines", func(j *job) error { return scanJSONLines(j, j.takeRecord) }}
		default:
			f.format = &fileFormat{"plain text", readPlainText}
		}
		name, before, err := s.names.name(s.ctx, f, "")
		if err != nil {
			return err
		}
		j.source.Name = name
		if !f.stream {
			j.source.Key, j.source.Fingerprint = f.key, fmt.Sprintf("%016x", xxhash.Sum64String(f.stamp))
		}
		if before != "" && before == j.source.Fingerprint {
			f.opened.close()
			j.start(func() { j.send(Event{Kind: Unchanged}) })
			continue
		}
		j.start(j.parse)
	}
	return nil
}
