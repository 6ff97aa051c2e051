package main

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/internal/input"
)

func newRestoreCommand() *cobra.Command {
	var data dataFlags
	cmd := &cobra.Command{
		Use:   "restore --data DIR FILE",
		Short: "Make an archive from a backup",
		Long: `Make an archive from a backup, in a folder that holds none, and build its index and model.
The file may be gzipped; "-" is standard input.`,
		Example: "  ocrsearch restore --data restored /mnt/backups/archive-monday.backup",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := data.settle(cmd); err != nil {
				return err
			}
			if args[0] == "-" {
				return restore(cmd, &data, "standard input", cmd.InOrStdin())
			}
			file, err := os.Open(args[0])
			if err != nil {
				return fmt.Errorf("%s: %w", args[0], input.Explain(err))
			}
			return errors.Join(restore(cmd, &data, args[0], file), file.Close())
		},
	}
	data.register(cmd)
	data.registerEngine(cmd)
	data.registerMemory(cmd)
	return cmd
}

func restore(cmd *cobra.Command, data *dataFlags, name string, backup io.Reader) error {
	defer data.limitHeap()()
	archive, err := ocrsearch.Restore(cmd.Context(), name, backup, data.dir, data.options)
	if err != nil {
		return err
	}
	stats, err := archive.Stats(cmd.Context())
	if err == nil {
		_, err = fmt.Fprintf(cmd.OutOrStdout(), "Restored %s: %s.\n", data.dir, describeCounts(stats.Counts))
	}
	return errors.Join(err, archive.Close())
}
