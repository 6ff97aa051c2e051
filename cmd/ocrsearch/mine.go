package main

import (
	"context"
	"fmt"
	"io"
	"log/slog"

	"github.com/spf13/cobra"

	"github.com/ocrsearch/ocrsearch"
)

func newMineCommand() *cobra.Command {
	var (
		data    dataFlags
		options ocrsearch.MineOptions
	)
	cmd := &cobra.Command{
		Use:   "mine --data DIR",
		Short: "Learn the archive's misreadings anew",
		Long: `Learn the archive's misreadings anew, from all of its documents. An import does this by itself
when it is needed. Search goes on meanwhile, and staff decisions are kept.`,
		Example: `  ocrsearch mine --data archive
  ocrsearch mine --data archive --clean proofread.txt --memory 1GB`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			progress := newProgressPrinter(cmd.ErrOrStderr())
			data.options.Logger = slog.New(plainLog{progress})
			options.Progress, options.Stdin = progress.show, cmd.InOrStdin()
			return data.use(cmd, func(ctx context.Context, archive *ocrsearch.Archive) error {
				defer data.limitHeap()()
				mined, err := archive.Mine(ctx, options)
				if progress.clear(); err == nil {
					_, err = io.WriteString(cmd.OutOrStdout(), describeMining(mined))
				}
				return err
			})
		},
	}
	data.register(cmd)
	data.registerMemory(cmd)
	cmd.Flags().StringArrayVar(&options.Clean, "clean", nil, "a `file` of text known to be right; the archive keeps it")
	cmd.Flags().BoolVar(&options.ForgetClean, "forget-clean", false, "drop the clean text that the archive has kept")
	cmd.Flags().StringVar(&options.Encoding, "encoding", "", "the clean text's encoding, by `name` (default: detected)")
	return cmd
}

func describeMining(m ocrsearch.Mining) string {
	out := fmt.Sprintf("Mined %s and %s from %s.\n", counted(m.Variants, "variant"), counted(m.Confusions, "confusion"), counted(m.Documents, "document"))
	if m.Sampled > 0 && m.Sampled < 1 {
		out += fmt.Sprintf("To fit in memory, mining read %.0f%% of the archive. Every document is searched, but fewer misreadings are found; raise --memory to read more.\n", 100*m.Sampled)
	}
	return out
}
