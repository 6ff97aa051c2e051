// Package format reads what archives really have (OCR files, PDFs, scans, sheets, and folders
// and zip files of them) into [ocr.Document] values, and writes documents out again.
//
// A file's format is told by its content. Files are parsed on all cores, but the events come in
// the order of the paths, and the parsers run only a little ahead of the caller.
package format

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"iter"

	"github.com/ocrsearch/ocrsearch/internal/input"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// Options says how to read. The zero value detects everything.
type Options struct {
	// Encoding overrides detection for files with no byte order mark: "big5", "gb18030"….
	Encoding string
	// Columns names the columns or keys of sheets and JSON whose own names are not known ones.
	Columns Columns
	// DateOrder is "dmy" or "mdy", for dates such as 3/4/1958. Without it they are reported.
	DateOrder string
	// Language is Tesseract's -l for scans, such as "chi_tra". If it is empty, the installed models
	// for Chinese, English and Japanese are tried, and the surest reading is kept.
	Language string
	// Scattered says that the scans are cards or labels, whose text is not in columns.
	Scattered bool
	// SkipImages leaves page images out, which saves decoding them. Scans are still read.
	SkipImages bool
	// DryRun does not run Tesseract or load images: a scan gives a document with no text.
	DryRun bool
	// History is what earlier imports read, or nil.
	History History
	// Stdin is what the path "-" reads. Nil means os.Stdin.
	Stdin io.Reader
}

// Columns holds the header or key for each part of a document. An empty one is found by name.
type Columns struct {
	ID, Text, Title, Date string
	// File is the column of a metadata sheet that names the file a row describes.
	File string
}

// Validate reports an option that cannot work.
func (o Options) Validate() error {
	if order := input.DateOrder(o.DateOrder); order != "" && order != input.DayFirst && order != input.MonthFirst {
		return fmt.Errorf("unknown date order %q; use dmy or mdy", o.DateOrder)
	}
	return input.CheckEncoding(o.Encoding)
}

// History lets an import skip unchanged files and keep ids apart from those of earlier imports.
// Its methods are called one at a time, but not on the goroutine that ranges over the events.
type History interface {
	// Recall returns the Name and Fingerprint kept for a Source's Key, or empty strings.
	// Returning the name with no fingerprint has the file read again.
	Recall(ctx context.Context, key string) (name, fingerprint string, err error)
	// Taken reports whether a source has this Name, or a document this id.
	Taken(ctx context.Context, name string) (bool, error)
}

// Source is one file that was met.
type Source struct {
	// Path is what messages call it.
	Path string
	// Key is the same in every run: the absolute path. It is empty for a stream, which has no history.
	Key string
	// Name is the id of the file's document, unless the file gives ids itself. It is the path below
	// the folder that was named, without extension or spaces, made longer if that is taken.
	Name string
	// Fingerprint changes with the file, its images, its metadata sheets and the options.
	Fingerprint string
}

// Kind says what an Event reports.
type Kind int

// A source that is parsed gives any number of events and then Finished. One that is not gives a
// single Stray, Problem or Unchanged.
const (
	// Document carries a document.
	Document Kind = iota + 1
	// Problem says that a line or a file could not be read, and was left out.
	Problem
	// Warning says that a document was read, but without a part of it such as its date or image.
	Warning
	// Finished ends a source. If it gave no Problem or Warning, keep its Fingerprint.
	Finished
	// Unchanged is a source that History knows with the same fingerprint. It was not parsed.
	Unchanged
	// Stray is a file that holds no document, such as Thumbs.db or a METS file, or that only repeats
	// the text of another file of its name.
	Stray
)

// Event is one step of reading.
type Event struct {
	Kind   Kind
	Source Source
	// Document is set for the kind Document.
	Document ocr.Document
	// Line is where in the source the document or fault stands, or 0.
	Line int
	// Err is set for Problem, Warning and Stray. Its text names the file, the line and the cause.
	Err error
	// Format is set for Finished: "hOCR", "JSON Lines", "metadata sheet"….
	Format string
	// Done and Total are the progress in bytes on disk. Total is 0 when it is not known.
	Done, Total int64
}

// Read reads files and folders; "-" is standard input. A fault in a file is an event, and the
// rest goes on. An error ends the sequence: a path that does not exist or a wrong option (both
// before any event), a failing History, or the context's end.
func Read(ctx context.Context, paths []string, options Options) iter.Seq2[Event, error] {
	return run(ctx, options, func() (*tree, error) { return listPaths(ctx, paths, options.Stdin) })
}

// ReadFS is Read for all of a file system. Its sources' keys start with label.
func ReadFS(ctx context.Context, label string, files fs.FS, options Options) iter.Seq2[Event, error] {
	return run(ctx, options, func() (*tree, error) { return listFS(ctx, label, files) })
}

// ReadStream is Read for one file, such as an upload, that is called name.
func ReadStream(ctx context.Context, name string, r io.Reader, options Options) iter.Seq2[Event, error] {
	return run(ctx, options, func() (*tree, error) { return &tree{files: []*file{streamFile(name, r)}}, nil })
}
