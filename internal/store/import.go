package store

import (
	"context"
	"fmt"
)

// Import is one run of importing. It has one entry in the log, made with its first change.
type Import struct {
	Author string
	// Gone, if set, reports whether the file at a path is known to be there no longer.
	Gone func(path string) bool

	Added, Replaced, Unchanged int
	// Stale counts the edits of replaced documents that no longer find their place.
	Stale int
	// Repeated are the first few ids that the run itself gave to different documents.
	Repeated []string

	action        int64
	firstRevision int64
	// sources are the files met so far, and current is the last of them.
	sources map[int64]bool
	current struct {
		path string
		id   int64
	}
}

const repeatsNamed = 5

// Step is one thing that an import has read: a document, or else the end of a file.
type Step struct {
	// Path is the file's key in the history, or empty for a stream. Name is the id that it was given.
	Path, Name string
	Document   *Incoming
	// Fingerprint is set at the end of a file that was read with no problem.
	Fingerprint string
	// Skipped says that the file was not read, as its fingerprint was known.
	Skipped bool
}

// Put stores steps in one transaction, and counts them in the run. A run ends at its first error.
func (s *Store) Put(ctx context.Context, run *Import, steps []Step) error {
	if run.sources == nil {
		run.sources = map[int64]bool{}
	}
	after := *run
	err := s.write(ctx, func(q *session) error {
		var revision int64
		if err := q.row(`SELECT revision FROM state`).scan(&revision); err != nil {
			return err
		}
		before := revision
		for _, step := range steps {
			if err := after.take(q, step, &revision); err != nil {
				return err
			}
		}
		if revision == before {
			return nil
		}
		if err := after.record(q); err != nil {
			return err
		}
		return q.exec(`UPDATE state SET revision = ?, importing = ?`, revision, after.action)
	})
	if err == nil {
		*run = after
	}
	return err
}

func (run *Import) take(q *session, step Step, revision *int64) error {
	if step.Skipped {
		source, documents, err := q.sourceDocuments(step.Path)
		run.sources[source] = true
		run.Unchanged += documents
		return err
	}
	source, err := run.source(q, step)
	if err != nil {
		return err
	}
	if step.Document == nil {
		return q.exec(`UPDATE sources SET fingerprint = ? WHERE id = ?`, step.Fingerprint, source)
	}
	if err := run.followMove(q, step, source); err != nil {
		return err
	}
	old, err := q.compare(step.Document)
	if err != nil {
		return err
	}
	run.count(old.outcome)
	// The file that gave the old document must be read again to give it back. Not so if this run
	// has met that file: running it again must not bring back the earlier of the two.
	if old.source != 0 && !run.sources[old.source] {
		if err := q.exec(`UPDATE sources SET fingerprint = '' WHERE id = ?`, old.source); err != nil {
			return err
		}
	}
	if old.outcome == unchanged {
		return q.exec(`UPDATE documents SET source = ?1 WHERE key = ?2 AND source != ?1`, source, old.key)
	}
	if *revision++; run.firstRevision == 0 {
		run.firstRevision = *revision
	}
	if old.ocrRevision >= run.firstRevision && len(run.Repeated) < repeatsNamed {
		run.Repeated = append(run.Repeated, step.Document.ID())
	}
	stale, err := q.put(step.Document, old, source, *revision)
	run.Stale += stale
	return err
}

// source gives the number of a step's file, which counts as unread until its end has been stored.
func (run *Import) source(q *session, step Step) (int64, error) {
	if step.Path == "" {
		return 0, nil
	}
	if step.Path != run.current.path {
		err := q.row(`INSERT INTO sources (path, name, fingerprint) VALUES (?1, ?2, '')
			ON CONFLICT (path) DO UPDATE SET name = ?2, fingerprint = '' RETURNING id`, step.Path, step.Name).scan(&run.current.id)
		if err != nil {
			return 0, err
		}
		run.current.path, run.sources[run.current.id] = step.Path, true
	}
	return run.current.id, nil
}

func (run *Import) count(outcome outcome) {
	switch outcome {
	case added:
		run.Added++
	case replaced:
		run.Replaced++
	case unchanged:
		run.Unchanged++
	}
}

func (run *Import) record(q *session) error {
	if run.action == 0 {
		action, err := q.begin(run.Author, KindImport)
		if err != nil {
			return err
		}
		run.action = action.ID
	}
	return q.exec(`UPDATE actions SET summary = ?, count = ? WHERE id = ?`,
		fmt.Sprintf("%d added, %d replaced", run.Added, run.Replaced), run.Added+run.Replaced, run.action)
}

// Rehearse counts steps in the run as Put would, and stores nothing.
func (s *Store) Rehearse(ctx context.Context, run *Import, steps []Step) error {
	return s.read(ctx, func(q *session) error {
		for _, step := range steps {
			if step.Skipped {
				_, documents, err := q.sourceDocuments(step.Path)
				if err != nil {
					return err
				}
				run.Unchanged += documents
			} else if step.Document != nil {
				if _, err := run.moved(q, step); err != nil {
					return err
				}
				old, err := q.compare(step.Document)
				if err != nil {
					return err
				}
				run.count(old.outcome)
			}
		}
		return nil
	})
}

// EndImport notes that everything imported has been mined.
func (s *Store) EndImport(ctx context.Context) error {
	return s.write(ctx, func(q *session) error { return q.exec(`UPDATE state SET importing = 0 WHERE importing > 0`) })
}

func (q *session) sourceDocuments(path string) (source int64, documents int, err error) {
	_, err = q.row(`SELECT id, (SELECT count(*) FROM documents WHERE source = sources.id AND source > 0)
		FROM sources WHERE path = ?`, path).find(&source, &documents)
	return source, documents, err
}

// Recall gives the name and fingerprint kept for a file, or empty strings.
func (s *Store) Recall(ctx context.Context, path string) (name, fingerprint string, err error) {
	err = s.read(ctx, func(q *session) error {
		_, err := q.row(`SELECT name, fingerprint FROM sources WHERE path = ?`, path).find(&name, &fingerprint)
		return err
	})
	return name, fingerprint, err
}

// Taken reports whether a file has this name, or a document this id.
func (s *Store) Taken(ctx context.Context, name string) (bool, error) {
	return get(ctx, s, func(q *session) (taken bool, err error) {
		err = q.row(`SELECT EXISTS (SELECT 1 FROM sources WHERE name = ?1) OR EXISTS (SELECT 1 FROM documents WHERE id = ?1)`, name).scan(&taken)
		return taken, err
	})
}
