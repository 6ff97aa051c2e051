package main

import (
	"bufio"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/indexer/format"
)

const synonymsFormat = "synonyms"

type exportCommand struct {
	data        dataFlags
	options     ocrsearch.ExportOptions
	format, out string
	force       bool
}

func newExportCommand() *cobra.Command {
	var c exportCommand
	formats := []string{string(format.JSONLines), string(format.Text), string(format.HOCR), string(format.ALTO), synonymsFormat}
	cmd := &cobra.Command{
		Use:   "export --data DIR [--format FORMAT] [--out PATH] [ID...]",
		Short: "Write documents out with their corrections, or accepted variants as synonyms",
		Long: `Write all documents, or those named, with their corrections. 'index' reads the result back.

jsonl and synonyms are one file, or standard output. text, hocr and alto are a file for each
document, in the folder that --out names, with the page images beside hocr and alto; a single
document can also go to standard output. synonyms holds the variants that staff accepted, for Solr
and Elasticsearch.`,
		Example: `  ocrsearch export --data archive > documents.jsonl
  ocrsearch export --data archive --format alto --out alto/
  ocrsearch export --data archive --format text vol1/0001
  ocrsearch export --data archive --format synonyms --out synonyms.txt`,
		RunE: func(cmd *cobra.Command, ids []string) error {
			if c.format = strings.ToLower(c.format); !slices.Contains(formats, c.format) {
				return wrongCall("unknown format %q; use %s", c.format, strings.Join(formats, ", "))
			}
			c.options.Format, c.options.IDs = format.Output(c.format), ids
			if err := c.checkCall(); err != nil {
				return err
			}
			return c.data.use(cmd, func(ctx context.Context, archive *ocrsearch.Archive) error { return c.export(ctx, cmd, archive) })
		},
	}
	c.data.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&c.format, "format", formats[0], "the `format`: "+strings.Join(formats, ", "))
	flags.StringVarP(&c.out, "out", "o", "", "the `path` of the file or folder to write; a file ending in .gz is gzipped")
	flags.BoolVar(&c.options.Original, "original", false, "write the OCR as imported, without corrections")
	flags.BoolVar(&c.options.SkipImages, "no-images", false, "do not write page images")
	flags.BoolVar(&c.force, "force", false, "write over what --out already holds")
	_ = cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(formats, cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

func (c *exportCommand) oneFile() bool {
	return c.format == synonymsFormat || c.options.Format == format.JSONLines
}

func (c *exportCommand) checkCall() error {
	if c.out == "-" {
		c.out = ""
	}
	switch {
	case c.format == synonymsFormat && len(c.options.IDs) > 0:
		return wrongCall("synonyms belong to the whole archive; name no document")
	case c.out == "" && !c.oneFile() && len(c.options.IDs) != 1:
		return wrongCall("%s is a file for each document; name a folder with --out, or name one document", c.format)
	}
	info, err := os.Stat(c.out)
	if err != nil {
		return nil
	}
	// The folder might be the very one that was imported.
	entries, _ := os.ReadDir(c.out)
	switch {
	case info.IsDir() && c.oneFile():
		return wrongCall("%s is a folder, and %s is one file; name a file in it", c.out, c.format)
	case !info.IsDir() && !c.oneFile():
		return wrongCall("%s is a file, and %s needs a folder", c.out, c.format)
	case !c.force && (len(entries) > 0 || info.Mode().IsRegular() && info.Size() > 0):
		return fmt.Errorf("%s is not empty; name a new one, or give --force to write over what it holds", c.out)
	}
	return nil
}

func (c *exportCommand) export(ctx context.Context, cmd *cobra.Command, archive *ocrsearch.Archive) (err error) {
	count, unit := 0, "document"
	write := func(w io.Writer) (err error) {
		buffered := bufio.NewWriterSize(w, 64<<10)
		if c.format == synonymsFormat {
			unit = "accepted variant"
			count, err = archive.ExportSynonyms(ctx, buffered)
		} else {
			count, err = archive.Export(ctx, buffered, c.options)
		}
		if err != nil {
			return err
		}
		return buffered.Flush()
	}
	switch {
	case c.out == "":
		err = write(cmd.OutOrStdout())
	case c.oneFile():
		err = replaceFile(c.out, write)
	default:
		count, err = archive.ExportFolder(ctx, c.out, c.options)
	}
	if err == nil {
		fmt.Fprintf(cmd.ErrOrStderr(), "%s exported.\n", counted(count, unit))
	}
	return err
}

// replaceFile leaves either the whole new file or the old one, so that a failed export cannot pass
// for a whole one. A pipe or a device is written as it is.
func replaceFile(path string, write func(io.Writer) error) error {
	partial := fmt.Sprintf("%s.%d.tmp", path, os.Getpid())
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
		partial = path
	}
	file, err := os.OpenFile(partial, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o666)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
	}
	if strings.HasSuffix(strings.ToLower(path), ".gz") {
		packed := gzip.NewWriter(file)
		err = errors.Join(write(packed), packed.Close())
	} else {
		err = write(file)
	}
	if partial == path {
		return errors.Join(err, file.Close())
	}
	if err = errors.Join(err, file.Sync(), file.Close()); err != nil {
		return errors.Join(err, os.Remove(partial))
	}
	return os.Rename(partial, path)
}
