package ocrsearch

// An import is a pipeline. The caller's goroutine reads and encodes, a second one stores, and a
// third follows the store with the index. Mining starts as soon as everything is stored, beside
// whatever indexing is left; but after it if memory is limited, so that their needs do not add up.

import (
	"context"
	"fmt"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/ocrsearch/ocrsearch/indexer/format"
	"github.com/ocrsearch/ocrsearch/internal/input"
	"github.com/ocrsearch/ocrsearch/internal/store"
)

// A transaction ends at any of these limits: it holds other writers up, and a crash loses it.
const (
	transactionSteps = batchDocuments
	transactionBytes = 16 << 20
	transactionTime  = 2 * time.Second
)

type importRun struct {
	archive  *Archive
	options  ImportOptions
	progress *reporter
	report   ImportReport
	stored   store.Import

	documents int
	// file is what is known of the file being read.
	file struct {
		documents int
		faulty    bool
	}
}

func (r *importRun) perform(ctx context.Context, read reader, clean []string) error {
	a := r.archive
	unlock, err := a.lock(ctx, importLock, true, "looking for imports")
	if err != nil {
		return err
	}
	defer unlock()
	// An engine that is down or must be rebuilt shows itself before any file is read.
	if err := a.catchUp(ctx); err != nil {
		return err
	}
	if err := a.addCleanText(ctx, clean); err != nil {
		return err
	}
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	stored, indexed := make(chan struct{}, 1), make(chan struct{})
	go func() {
		defer close(indexed)
		if err := r.index(ctx, stored); err != nil {
			fail(err)
		}
	}()
	err = r.readAll(ctx, read, func(ctx context.Context, steps []store.Step) error {
		err := a.store.Put(ctx, &r.stored, steps)
		select {
		case stored <- struct{}{}:
		default:
		}
		return err
	})
	close(stored)
	if err == nil && a.options.Memory > 0 {
		r.progress.stage(StageIndexing, "")
		<-indexed
	}
	if err == nil {
		r.report.Mined, err = a.remine(ctx, false, r.progress)
	}
	if err != nil {
		fail(err)
	}
	select {
	case <-indexed:
	default:
		if err == nil {
			r.progress.stage(StageIndexing, "")
		}
		<-indexed
	}
	if err := context.Cause(ctx); err != nil {
		return err
	}
	// Staff who changed something meanwhile may have left its indexing to this import.
	if err := a.catchUp(ctx); err != nil {
		return err
	}
	return a.store.EndImport(ctx)
}

// index follows the store until stored is closed.
func (r *importRun) index(ctx context.Context, stored <-chan struct{}) error {
	for more := true; more; {
		_, more = <-stored
		if err := r.archive.catchUp(ctx); err != nil {
			return err
		}
	}
	engine, err := r.archive.connect(ctx)
	if err != nil {
		return err
	}
	return explainEngine(engine.Compact(ctx))
}

// readAll hands what it reads to put, a transaction at a time, and reads on while put works.
func (r *importRun) readAll(ctx context.Context, read reader, put func(context.Context, []store.Step) error) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(1)
	var (
		steps []store.Step
		size  int
		began = time.Now()
	)
	flush := func() {
		if full := steps; len(full) > 0 {
			group.Go(func() error {
				if err := ctx.Err(); err != nil {
					return err
				}
				return put(ctx, full)
			})
		}
		steps, size, began = nil, 0, time.Now()
	}
	var readErr error
	for event, err := range read(ctx, r.options.Format) {
		if readErr = err; err != nil || ctx.Err() != nil {
			break
		}
		if step, ok := r.take(event); ok {
			if steps = append(steps, step); step.Document != nil {
				size += step.Document.Size()
			}
		}
		r.progress.reading(r.documents, event.Done, event.Total)
		if len(steps) >= transactionSteps || size >= transactionBytes || time.Since(began) >= transactionTime {
			flush()
		}
	}
	if readErr == nil {
		readErr = ctx.Err()
	}
	flush()
	if err := group.Wait(); err != nil {
		return err
	}
	return readErr
}

// take reports an event, and gives what the store must hear of it.
func (r *importRun) take(event format.Event) (step store.Step, ok bool) {
	step = store.Step{Path: event.Source.Key, Name: event.Source.Name}
	note := ImportNote{Path: event.Source.Path, Line: event.Line}
	switch event.Kind {
	case format.Document:
		incoming, err := store.Prepare(event.Document)
		if err == nil {
			r.documents++
			r.file.documents++
			step.Document = &incoming
			return step, true
		}
		if note.Path != "" {
			err = &input.Error{File: note.Path, Line: note.Line, Err: err}
		}
		note.Kind, note.Message, r.file.faulty = NoteSkipped, err.Error(), true
	case format.Problem:
		note.Kind, note.Message, r.file.faulty = NoteSkipped, event.Err.Error(), true
	case format.Warning:
		note.Kind, note.Message, r.file.faulty = NoteWarning, event.Err.Error(), true
	case format.Stray:
		note.Kind, note.Message = NoteStray, event.Err.Error()
	case format.Unchanged:
		note.Kind, step.Skipped, ok = NoteUnchanged, true, true
	case format.Finished:
		note.Kind, note.Format, note.Documents = NoteRead, event.Format, r.file.documents
		if !r.file.faulty {
			step.Fingerprint = event.Source.Fingerprint
		}
		ok, r.file.documents, r.file.faulty = step.Path != "", 0, false
	}
	r.note(note)
	return step, ok
}

func (r *importRun) note(note ImportNote) {
	switch note.Kind {
	case NoteSkipped:
		r.report.Skipped++
	case NoteWarning:
		r.report.Warnings++
	case NoteStray:
		r.report.Strays++
	}
	if note.Message != "" && len(r.report.Notes) < MaxReportNotes {
		r.report.Notes = append(r.report.Notes, note)
	}
	if r.options.Note != nil {
		r.options.Note(note)
	}
}

func (r *importRun) finishReport() ImportReport {
	if ids := r.stored.Repeated; len(ids) > 0 {
		r.note(ImportNote{Kind: NoteWarning, Message: fmt.Sprintf(
			"different documents have the same id (such as %s), and only the last of each is kept; give each its own id", strings.Join(ids, ", "))})
	}
	report := r.report
	report.Added, report.Replaced, report.Unchanged = r.stored.Added, r.stored.Replaced, r.stored.Unchanged
	report.StaleCorrections = r.stored.Stale
	return report
}
