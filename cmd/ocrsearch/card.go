package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/correction/card"
	"github.com/ocrsearch/ocrsearch/indexer/format"
	"github.com/ocrsearch/ocrsearch/internal/input"
)

type cardCommand struct {
	data                dataFlags
	author              *string
	reading             format.Options
	clean               []string
	rules, format       string
	explain, printRules bool
}

func newCardCommand() *cobra.Command {
	var c cardCommand
	cmd := &cobra.Command{
		Use:   "card [--clean FILE] [--format F] [--data DIR] PATH...",
		Short: "Turn business cards into fields",
		Long: `Find each card's name, title, company, department, address, phone, fax, mobile, email and url,
and repair them. A file is JSON Lines of {"id", "width", "height", "lines": [{"text", "box"}]},
any OCR format that 'index' reads (a page is a card), or an image, which needs Tesseract.
A card that cannot be read is reported, the others go on, and the exit status is 1.`,
		Example: `  ocrsearch card cards.jsonl
  ocrsearch card --clean addresses.txt --format vcard scans/ > contacts.vcf
  ocrsearch card --explain --format text card.png
  ocrsearch card --data archive cards.jsonl && ocrsearch search --data archive company:青禾`,
		RunE: c.run,
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&c.clean, "clean", nil, "a `file` of addresses known to be right, one to a line, to repair addresses by")
	flags.StringVar(&c.format, "format", "jsonl", "the output's `format`: jsonl, xml, csv, vcard, or text for people")
	flags.BoolVar(&c.explain, "explain", false, "give each line's box and the rules that fired for it (jsonl, xml or text)")
	flags.StringVar(&c.rules, "rules", "", "a `file` of rules to use instead of the built-in ones")
	flags.BoolVar(&c.printRules, "print-rules", false, "print the built-in rules, to read or edit")
	flags.StringVar(&c.reading.Encoding, "encoding", "", "the cards' encoding, by `name`: big5, gb18030, shift_jis... (default: detected)")
	flags.StringVar(&c.reading.Language, "language", "", "Tesseract's `languages` for images, such as chi_tra+eng (default: those installed)")
	flags.StringVar(&c.data.dir, "data", "", "also store the cards in this archive's `folder`")
	_ = cmd.MarkFlagDirname("data")
	c.author = registerAuthor(cmd)
	return cmd
}

// cardOutput is a card.Writer, or the text for people.
type cardOutput interface {
	Write(card.Result) error
	Flush() error
	Close() error
}

func (c *cardCommand) run(cmd *cobra.Command, paths []string) error {
	if c.printRules {
		if len(paths) > 0 {
			return wrongCall("--print-rules reads no cards; leave the files out")
		}
		_, err := io.WriteString(cmd.OutOrStdout(), card.DefaultRules())
		return err
	}
	out, err := c.checkCall(cmd, paths)
	if err != nil {
		return err
	}
	reader, err := c.newReader(cmd)
	if err != nil {
		return err
	}
	c.reading.Stdin, c.reading.SkipImages = cmd.InOrStdin(), c.data.dir == ""
	if c.data.dir == "" {
		return c.readAll(cmd, paths, reader, out, nil)
	}
	c.data.options.Create = true
	return c.data.use(cmd, func(_ context.Context, archive *ocrsearch.Archive) error {
		return c.readAll(cmd, paths, reader, out, &cardShelf{archive: archive, author: *c.author, messages: cmd.ErrOrStderr()})
	})
}

func (c *cardCommand) checkCall(cmd *cobra.Command, paths []string) (cardOutput, error) {
	named := slices.Concat(paths, c.clean, []string{c.rules})
	switch first := slices.Index(named, "-"); {
	case len(paths) == 0:
		return nil, wrongCall("name a file or folder of cards, or - for standard input")
	case first >= 0 && slices.Contains(named[first+1:], "-"):
		return nil, wrongCall("standard input can be read only once; name a file for all but one of the inputs")
	}
	if err := c.reading.Validate(); err != nil {
		return nil, wrongCall("%w", err)
	}
	if strings.EqualFold(c.format, "text") {
		return cardText{cmd.OutOrStdout()}, nil
	}
	chosen, err := card.ParseFormat(c.format)
	if err != nil {
		return nil, wrongCall("%w, or text", err)
	}
	if c.explain && (chosen == card.CSV || chosen == card.VCard) {
		return nil, wrongCall("%s has no place for --explain; use --format text, jsonl or xml", chosen)
	}
	return card.NewWriter(cmd.OutOrStdout(), chosen)
}

func (c *cardCommand) newReader(cmd *cobra.Command) (*card.Reader, error) {
	options := card.Options{Explain: c.explain}
	if c.rules != "" {
		text, err := input.ReadText(c.rules, cmd.InOrStdin(), "")
		if err != nil {
			return nil, err
		}
		if options.Rules, err = card.ParseRules(c.rules, text); err != nil {
			return nil, err
		}
	}
	for _, path := range c.clean {
		text, err := input.ReadText(path, cmd.InOrStdin(), "")
		if err != nil {
			return nil, err
		}
		options.Addresses = append(options.Addresses, strings.Split(text, "\n")...)
	}
	return card.NewReader(cmd.Context(), options)
}

func (c *cardCommand) readAll(cmd *cobra.Command, paths []string, reader *card.Reader, out cardOutput, shelf *cardShelf) error {
	ctx, messages := cmd.Context(), cmd.ErrOrStderr()
	read, skipped := 0, 0
	for found, err := range ocrsearch.ReadCards(ctx, paths, c.reading) {
		if err != nil {
			return errors.Join(err, out.Flush())
		}
		var result card.Result
		if found.Err == nil {
			if result, err = reader.Read(ctx, found.Card); errors.Is(err, card.ErrCard) {
				found.Err = fmt.Errorf("%s: %w", found.Place, err)
			} else if err != nil {
				return errors.Join(err, out.Flush())
			}
		}
		if found.Err != nil {
			skipped++
			fmt.Fprintln(messages, "ocrsearch:", printable(found.Err.Error()))
			continue
		}
		read++
		for _, warning := range result.Warnings {
			fmt.Fprintf(messages, "ocrsearch: %s: %s\n", printable(found.Place), warning)
		}
		if err := errors.Join(out.Write(result), out.Flush(), shelf.add(ctx, found.Card, result)); err != nil {
			return err
		}
	}
	refused, err := shelf.close(ctx)
	if err = errors.Join(err, out.Close()); err != nil {
		return err
	}
	switch {
	case skipped+refused > 0:
		return fmt.Errorf("read %s; %d skipped for the causes above", counted(read, "card"), skipped+refused)
	case read == 0:
		return fmt.Errorf("found no cards in %s", strings.Join(paths, ", "))
	}
	return nil
}
