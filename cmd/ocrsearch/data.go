package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"os/user"
	"runtime/debug"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/internal/mine"
)

// dataVariable names the archive when --data does not.
const dataVariable = "OCRSEARCH_DATA"

// dataFlags are the flags of a command that works on an archive.
type dataFlags struct {
	dir     string
	memory  string
	options ocrsearch.Options
}

// register adds --data, which open requires unless the environment names the archive.
func (d *dataFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&d.dir, "data", "", "the archive's `folder` (or set "+dataVariable+")")
	_ = cmd.MarkFlagDirname("data")
}

// registerOptional adds --data to a command that also works with no archive: dir is then empty.
func (d *dataFlags) registerOptional(cmd *cobra.Command) {
	cmd.Flags().StringVar(&d.dir, "data", "", "an archive's `folder` to learn from")
	_ = cmd.MarkFlagDirname("data")
}

// registerEngine adds the flags that move the index.
func (d *dataFlags) registerEngine(cmd *cobra.Command) {
	cmd.Flags().StringVar(&d.options.Engine, "engine", "", "keep the index in `bleve` or opensearch; the archive remembers (default bleve)")
	_ = cmd.RegisterFlagCompletionFunc("engine", cobra.FixedCompletions([]string{"bleve", "opensearch"}, cobra.ShellCompDirectiveNoFileComp))
	cmd.Flags().StringVar(&d.options.EngineURL, "engine-url", "", "the OpenSearch cluster's `address`; the archive remembers")
}

// registerMemory adds the budget of a command that mines.
func (d *dataFlags) registerMemory(cmd *cobra.Command) {
	cmd.Flags().StringVar(&d.memory, "memory", "", "about the most memory for mining, a `size` such as 512MB; a larger collection is sampled (default 2GiB)")
}

// settle checks the flags, and fills in dir and options.
func (d *dataFlags) settle(cmd *cobra.Command) error {
	if d.dir == "" {
		d.dir = os.Getenv(dataVariable)
	}
	if d.dir == "" {
		return wrongCall("name the archive's folder with --data")
	}
	if d.memory != "" {
		size, err := humanize.ParseBytes(d.memory)
		if err != nil || size < 1e6 || size > 1<<50 {
			return wrongCall("--memory %s: give a size of 1MB or more with its unit, such as 512MB or 4GB", d.memory)
		}
		d.options.Memory = int64(size)
	}
	if d.options.Engine == "" && d.options.EngineURL == "" {
		d.options.Engine, d.options.EngineURL = os.Getenv("OCRSEARCH_ENGINE"), os.Getenv("OCRSEARCH_ENGINE_URL")
	}
	d.options.Engine = strings.ToLower(d.options.Engine)
	if err := d.options.Validate(); err != nil {
		return wrongCall("%w", err)
	}
	if d.options.Logger == nil {
		d.options.Logger = slog.New(plainLog{cmd.ErrOrStderr()})
	}
	return nil
}

// limitHeap has the collector work harder near the budget, where it would otherwise let the heap
// grow to twice what is in use. It is for commands that mine and then end.
func (d *dataFlags) limitHeap() (restore func()) {
	if os.Getenv("GOMEMLIMIT") != "" {
		return func() {}
	}
	// The margin keeps it from collecting without pause when mining does use its whole budget.
	budget := cmp.Or(d.options.Memory, mine.DefaultMemory)
	before := debug.SetMemoryLimit(budget + budget/8 + 64<<20)
	return func() { debug.SetMemoryLimit(before) }
}

// open opens the archive, ready to search. Set d.options first for anything else.
func (d *dataFlags) open(cmd *cobra.Command) (*ocrsearch.Archive, error) {
	if err := d.settle(cmd); err != nil {
		return nil, err
	}
	return ocrsearch.Open(cmd.Context(), d.dir, d.options)
}

// use opens the archive for the length of work. The index and the model wait until work needs them.
func (d *dataFlags) use(cmd *cobra.Command, work func(context.Context, *ocrsearch.Archive) error) error {
	d.options.Lazy = true
	archive, err := d.open(cmd)
	if err != nil {
		return err
	}
	return errors.Join(work(cmd.Context(), archive), archive.Close())
}

// change is use for work that the log records. It prints what was done.
func (d *dataFlags) change(cmd *cobra.Command, work func(context.Context, *ocrsearch.Archive) (ocrsearch.Action, error)) error {
	return d.use(cmd, func(ctx context.Context, archive *ocrsearch.Archive) error {
		action, err := work(ctx, archive)
		if err != nil {
			return err
		}
		return printAction(cmd.OutOrStdout(), action)
	})
}

// registerAuthor adds --author to a command that the log records.
func registerAuthor(cmd *cobra.Command) *string {
	name := "command line"
	if u, err := user.Current(); err == nil && u.Username != "" {
		name = u.Username
	}
	return cmd.Flags().String("author", name, "the `name` that the log gives this change")
}

// plainLog writes the archive's messages as lines for people.
type plainLog struct{ w io.Writer }

func (l plainLog) Enabled(_ context.Context, level slog.Level) bool { return level >= slog.LevelInfo }
func (l plainLog) WithAttrs([]slog.Attr) slog.Handler               { return l }
func (l plainLog) WithGroup(string) slog.Handler                    { return l }

func (l plainLog) Handle(_ context.Context, record slog.Record) error {
	line := "ocrsearch: " + record.Message
	for attr := range record.Attrs {
		line += ": " + attr.Value.String()
	}
	_, err := fmt.Fprintln(l.w, line)
	return err
}
