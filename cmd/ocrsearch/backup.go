package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/ocrsearch/ocrsearch"
)

func newBackupCommand() *cobra.Command {
	var (
		data  dataFlags
		force bool
	)
	cmd := &cobra.Command{
		Use:   "backup --data DIR FILE",
		Short: "Write the archive to one file",
		Long: `Write the archive to one file, and verify it: documents, images, corrections, decisions,
proposals, accounts and the log. It can run while the archive is served. "-" is standard output.`,
		Example: `  ocrsearch backup --data archive /mnt/backups/archive-monday.backup
  ocrsearch backup --data archive - | gzip > archive.backup.gz`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			path := args[0]
			if path == "-" && isTerminal(cmd.OutOrStdout()) {
				return wrongCall("a backup is not text; send it to a file or a pipe")
			}
			if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && !force && path != "-" {
				return fmt.Errorf("%s exists; name another file, or give --force to replace it", path)
			}
			return data.use(cmd, func(ctx context.Context, archive *ocrsearch.Archive) error {
				if path == "-" {
					return streamBackup(ctx, archive, cmd.OutOrStdout())
				}
				counts, err := archive.Backup(ctx, path)
				if err == nil {
					_, err = fmt.Fprintf(cmd.OutOrStdout(), "Wrote and verified %s: %s.\n", path, describeCounts(counts))
				}
				return err
			})
		},
	}
	data.register(cmd)
	cmd.Flags().BoolVar(&force, "force", false, "replace the file, once the new backup is verified")
	return cmd
}

func streamBackup(ctx context.Context, archive *ocrsearch.Archive, w io.Writer) error {
	dir, err := os.MkdirTemp("", "ocrsearch-backup-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	path := filepath.Join(dir, "backup")
	if _, err := archive.Backup(ctx, path); err != nil {
		return err
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	_, err = io.Copy(w, file)
	return errors.Join(err, file.Close())
}

func describeCounts(c ocrsearch.Counts) string {
	return fmt.Sprintf("%s, %s, %s, %s, %s", counted(c.Documents, "document"), counted(c.Images, "image"),
		counted(c.Corrections, "correction"), counted(c.AcceptedVariants+c.RejectedVariants, "decision"), counted(c.Accounts, "account"))
}
