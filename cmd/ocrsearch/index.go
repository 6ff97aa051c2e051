package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/internal/input"
)

// faultsShown is how many faults of one file are printed. A wrong option can give one for each line.
const faultsShown = 50

type indexCommand struct {
	data    dataFlags
	options ocrsearch.ImportOptions
	author  *string
	asJSON  bool
}

func newIndexCommand() *cobra.Command {
	var c indexCommand
	cmd := &cobra.Command{
		Use:   "index --data DIR PATH...",
		Short: "Import files and folders, and mine their misreadings",
		Long: `Import files and folders into an archive, which is made if there is none, and mine their
misreadings. A file's format is told by its content; "-" is standard input.

A document with a known id replaces the old one and keeps its corrections. What is unchanged is
skipped, so running an interrupted import again resumes it. A line or file that cannot be read is
reported, the rest is imported, and the exit status is 1.`,
		Example: `  ocrsearch index --data archive scans/
  ocrsearch index --data archive --clean proofread.txt pages.jsonl.gz
  ocrsearch index --data archive --dry-run delivery.zip`,
		Args: cobra.MinimumNArgs(1),
		RunE: c.run,
	}
	c.data.register(cmd)
	c.data.registerEngine(cmd)
	c.data.registerMemory(cmd)
	c.author = registerAuthor(cmd)
	flags, format := cmd.Flags(), &c.options.Format
	flags.StringArrayVar(&c.options.Clean, "clean", nil, "a `file` of text known to be right; the archive keeps it")
	flags.BoolVar(&c.options.DryRun, "dry-run", false, "report what would be read, and store nothing")
	flags.BoolVar(&c.options.Force, "force", false, "read files again though they look unchanged")
	flags.BoolVar(&c.asJSON, "json", false, "print the report as JSON")
	flags.StringVar(&format.Encoding, "encoding", "", "the files' encoding, by `name`: big5, gb18030, shift_jis... (default: detected)")
	flags.StringVar(&format.DateOrder, "date-order", "", "the `order` of a date such as 3/4/1958: dmy or mdy")
	flags.StringVar(&format.Language, "language", "", "Tesseract's `languages` for scans, such as chi_tra+eng (default: those installed)")
	flags.BoolVar(&format.SkipImages, "no-images", false, "do not keep page images")
	flags.StringVar(&format.Columns.ID, "id-column", "", "the `header` or key of the id")
	flags.StringVar(&format.Columns.Text, "text-column", "", "the `header` or key of the text")
	flags.StringVar(&format.Columns.Title, "title-column", "", "the `header` or key of the title")
	flags.StringVar(&format.Columns.Date, "date-column", "", "the `header` or key of the date")
	flags.StringVar(&format.Columns.File, "file-column", "", "the `header` under which a metadata sheet names each file")
	_ = cmd.RegisterFlagCompletionFunc("date-order", cobra.FixedCompletions([]string{"dmy", "mdy"}, cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

func (c *indexCommand) run(cmd *cobra.Command, paths []string) error {
	progress := newProgressPrinter(cmd.ErrOrStderr())
	c.data.options.Logger = slog.New(plainLog{progress})
	if err := c.checkCall(cmd, paths); err != nil {
		return err
	}
	defer c.data.limitHeap()()
	notes := &notePrinter{faults: progress}
	if c.options.DryRun && !c.asJSON {
		notes.files = cmd.OutOrStdout()
	}
	c.options.Author, c.options.Format.Stdin = *c.author, cmd.InOrStdin()
	c.options.Progress, c.options.Note = progress.show, notes.print

	archive, done, err := c.open(cmd.Context())
	if err != nil {
		return err
	}
	report, err := archive.Import(cmd.Context(), paths, c.options)
	notes.endFile()
	progress.clear()
	if err = errors.Join(err, done()); err != nil {
		return explainStop(err, report, c.options.DryRun)
	}
	if c.asJSON {
		err = printJSON(cmd.OutOrStdout(), report)
	} else {
		_, err = io.WriteString(cmd.OutOrStdout(), describeImport(report, c.options.DryRun, time.Since(progress.began)))
	}
	switch {
	case err != nil:
		return err
	case report.Skipped > 0:
		return fmt.Errorf("%s could not be read; mend what is named above and run the command again", counted(report.Skipped, "item"))
	case report.Added+report.Replaced+report.Unchanged == 0:
		_, err = fmt.Fprintf(progress, "ocrsearch: no document was found in %s; --dry-run says what each file was taken for\n", strings.Join(paths, ", "))
	}
	return err
}

// checkCall comes before the archive is made, so that a mistyped command leaves nothing behind.
func (c *indexCommand) checkCall(cmd *cobra.Command, paths []string) error {
	if err := c.data.settle(cmd); err != nil {
		return err
	}
	if err := c.options.Format.Validate(); err != nil {
		return wrongCall("%w", err)
	}
	all := slices.Concat(paths, c.options.Clean)
	if i := slices.Index(all, "-"); i >= 0 && slices.Contains(all[i+1:], "-") {
		return wrongCall("standard input can be read only once")
	}
	for _, path := range all {
		if _, err := os.Stat(path); err != nil && path != "-" {
			return fmt.Errorf("%s: %w", path, input.Explain(err))
		}
	}
	return nil
}

// open gives a dry run a passing archive, where there is none yet.
func (c *indexCommand) open(ctx context.Context) (archive *ocrsearch.Archive, done func() error, err error) {
	options := c.data.options
	options.Lazy, options.Create = true, !c.options.DryRun
	archive, err = ocrsearch.Open(ctx, c.data.dir, options)
	if !errors.Is(err, ocrsearch.ErrNotFound) {
		return archive, archive.Close, err
	}
	dir, err := os.MkdirTemp("", "ocrsearch-dry-run-")
	if err != nil {
		return nil, nil, err
	}
	options.Create = true
	if archive, err = ocrsearch.Open(ctx, dir, options); err != nil {
		return nil, nil, errors.Join(err, os.RemoveAll(dir))
	}
	return archive, func() error { return errors.Join(archive.Close(), os.RemoveAll(dir)) }, nil
}

func explainStop(err error, report ocrsearch.ImportReport, dryRun bool) error {
	if errors.Is(err, context.Canceled) {
		err = errors.New("interrupted")
	}
	if stored := report.Added + report.Replaced; stored > 0 && !dryRun {
		return fmt.Errorf("%w\n%s stored so far; the same command resumes the import", err, counted(stored, "document"))
	}
	return err
}

func describeImport(r ocrsearch.ImportReport, dryRun bool, took time.Duration) string {
	comma := func(n int) string { return humanize.Comma(int64(n)) }
	out := fmt.Sprintf("%s added, %s replaced, %s unchanged, %s skipped",
		counted(r.Added, "document"), comma(r.Replaced), comma(r.Unchanged), comma(r.Skipped))
	if r.Warnings > 0 {
		out += ", " + counted(r.Warnings, "warning")
	}
	if r.Strays > 0 {
		out += ", " + counted(r.Strays, "stray file") + " passed over"
	}
	if dryRun {
		return "Dry run, nothing stored. It would be: " + out + ".\n"
	}
	out += fmt.Sprintf(" (%.1f s).\n", took.Seconds())
	if r.StaleCorrections > 0 {
		out += fmt.Sprintf("The OCR has changed under %s: kept, but not applied. See 'ocrsearch stale list'.\n", counted(r.StaleCorrections, "correction"))
	}
	if r.Mined == nil {
		return out + "Nothing new to mine.\n"
	}
	return out + describeMining(*r.Mined)
}

// notePrinter prints an import's faults, and for a dry run what each file is.
type notePrinter struct {
	faults io.Writer
	files  io.Writer
	path   string
	count  int
}

func (p *notePrinter) print(note ocrsearch.ImportNote) {
	if note.Path != p.path {
		p.endFile()
		p.path = note.Path
	}
	line := note.Message
	switch note.Kind {
	case ocrsearch.NoteSkipped, ocrsearch.NoteWarning:
		if p.count++; p.count <= faultsShown {
			_, _ = fmt.Fprintf(p.faults, "%s: %s\n", note.Kind, printable(line))
		}
		return
	case ocrsearch.NoteRead:
		line = fmt.Sprintf("%s: %s, %s", note.Path, note.Format, counted(note.Documents, "document"))
	case ocrsearch.NoteUnchanged:
		line = note.Path
	}
	if p.files != nil && (note.Kind != ocrsearch.NoteRead || note.Format != "") {
		_, _ = fmt.Fprintf(p.files, "%s: %s\n", note.Kind, printable(line))
	}
}

func (p *notePrinter) endFile() {
	if p.count > faultsShown {
		_, _ = fmt.Fprintf(p.faults, "%s: %s not shown\n", printable(p.path), counted(p.count-faultsShown, "more fault"))
	}
	p.count = 0
}
