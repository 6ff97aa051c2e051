package ocrsearch

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"iter"
	"os"
	"path/filepath"

	"github.com/ocrsearch/ocrsearch/indexer/format"
	"github.com/ocrsearch/ocrsearch/internal/store"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// ImportOptions shapes an import. The zero value detects everything.
type ImportOptions struct {
	// Format says how files are read. Its History and DryRun are set by the archive.
	Format format.Options
	// Clean names files of text known to be right. The archive keeps their text for later minings.
	Clean []string
	// Author is who the log names. Empty means "import".
	Author string
	// Force reads files again though they look unchanged.
	Force bool
	// DryRun reads and counts, runs no Tesseract, and stores nothing.
	DryRun bool
	// Progress, if set, is called often, from one goroutine at a time.
	Progress func(Progress)
	// Note, if set, is told of each file and each fault, on the caller's goroutine.
	Note func(ImportNote)
}

// NoteKind says what an ImportNote is about.
type NoteKind string

// The kinds of note.
const (
	// NoteRead is a file that was read to its end.
	NoteRead NoteKind = "read"
	// NoteUnchanged is a file that an earlier import read, and that was not read again.
	NoteUnchanged NoteKind = "unchanged"
	// NoteStray is a file that holds no document.
	NoteStray NoteKind = "stray"
	// NoteSkipped is a line, a document or a file that could not be read, and was left out.
	NoteSkipped NoteKind = "skipped"
	// NoteWarning is a document that was stored, but not quite as meant.
	NoteWarning NoteKind = "warning"
)

// ImportNote is something that an import has to say of a file.
type ImportNote struct {
	Kind NoteKind `json:"kind"`
	Path string   `json:"path,omitempty"`
	Line int      `json:"line,omitempty"`
	// Message names the file, the line and the cause.
	Message string `json:"message,omitempty"`
	// Format and Documents say what a file that was read held.
	Format    string `json:"format,omitempty"`
	Documents int    `json:"documents,omitempty"`
}

// MaxReportNotes is the most notes that an ImportReport lists. ImportOptions.Note gets them all.
const MaxReportNotes = 1000

// ImportReport says what an import did. It is filled in as far as a failed import came.
type ImportReport struct {
	// These count documents.
	Added     int `json:"added"`
	Replaced  int `json:"replaced"`
	Unchanged int `json:"unchanged"`
	// Skipped counts the lines, documents and files left out for a fault; Strays counts files.
	Skipped  int `json:"skipped"`
	Warnings int `json:"warnings"`
	Strays   int `json:"strays"`
	// Notes lists what was skipped, warned of or stray.
	Notes []ImportNote `json:"notes,omitempty"`
	// StaleCorrections counts the corrections of replaced documents that are kept but no longer
	// applied, since the OCR under them changed.
	StaleCorrections int `json:"stale_corrections"`
	// Mined is nil if there was nothing new to mine.
	Mined *Mining `json:"mined,omitempty"`
}

// Import reads files and folders ("-" is standard input), stores and indexes their documents, and
// mines: when it returns, every mode works. A document with a known id replaces the old one and
// keeps its corrections. A fault in a file is a note in the report, not an error.
//
// Work is stored as it goes, and what is unchanged is skipped, so running an interrupted import
// again resumes it.
func (a *Archive) Import(ctx context.Context, paths []string, options ImportOptions) (ImportReport, error) {
	return a.importFrom(ctx, options, func(ctx context.Context, o format.Options) iter.Seq2[format.Event, error] {
		return format.Read(ctx, paths, o)
	})
}

// ImportFS is Import for all of a file system. The label stands for it in messages, and in the
// history that tells unchanged files.
func (a *Archive) ImportFS(ctx context.Context, label string, files fs.FS, options ImportOptions) (ImportReport, error) {
	return a.importFrom(ctx, options, func(ctx context.Context, o format.Options) iter.Seq2[format.Event, error] {
		return format.ReadFS(ctx, label, files, o)
	})
}

// Add is Import for documents that are in memory.
func (a *Archive) Add(ctx context.Context, options ImportOptions, documents ...ocr.Document) (ImportReport, error) {
	return a.importFrom(ctx, options, func(context.Context, format.Options) iter.Seq2[format.Event, error] {
		return func(yield func(format.Event, error) bool) {
			for i, d := range documents {
				if !yield(format.Event{Kind: format.Document, Document: d, Done: int64(i + 1), Total: int64(len(documents))}, nil) {
					return
				}
			}
		}
	})
}

type reader func(context.Context, format.Options) iter.Seq2[format.Event, error]

func (a *Archive) importFrom(ctx context.Context, options ImportOptions, read reader) (ImportReport, error) {
	if err := options.Format.Validate(); err != nil {
		return ImportReport{}, store.Errorf(ErrInvalid, "%w", err)
	}
	options.Format.History, options.Format.DryRun = history{a.store, options.Force}, options.DryRun
	clean, err := readCleanText(options.Clean, options.Format.Stdin, options.Format.Encoding)
	if err != nil {
		return ImportReport{}, err
	}
	run := &importRun{archive: a, options: options, progress: newReporter(options.Progress)}
	run.stored.Author, run.stored.Gone = cmp.Or(options.Author, "import"), fileGone
	if options.DryRun {
		err = run.readAll(ctx, read, func(ctx context.Context, steps []store.Step) error {
			return a.store.Rehearse(ctx, &run.stored, steps)
		})
	} else {
		err = run.perform(ctx, read, clean)
	}
	return run.finishReport(), err
}

// fileGone knows only of files on disk, not of uploads or other file systems.
func fileGone(path string) bool {
	_, err := os.Stat(path)
	return filepath.IsAbs(path) && errors.Is(err, fs.ErrNotExist)
}

// history tells the readers what earlier imports have read.
type history struct {
	*store.Store
	force bool
}

func (h history) Recall(ctx context.Context, key string) (name, fingerprint string, err error) {
	name, fingerprint, err = h.Store.Recall(ctx, key)
	if h.force {
		fingerprint = ""
	}
	return name, fingerprint, err
}
