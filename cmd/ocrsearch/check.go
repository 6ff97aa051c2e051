package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ocrsearch/ocrsearch"
)

func newCheckCommand() *cobra.Command {
	var (
		data           dataFlags
		repair, asJSON bool
	)
	cmd := &cobra.Command{
		Use:   "check --data DIR",
		Short: "Verify the store, the index and the model against each other",
		Long: `Read the whole store, verify every document and image against its hash, and compare the index
and the model with it. It can run while the archive is served. The exit status is 1 if there is a fault.`,
		Example: `  ocrsearch check --data archive
  ocrsearch check --data archive --repair`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return data.use(cmd, func(ctx context.Context, archive *ocrsearch.Archive) error {
				report, err := archive.Check(ctx)
				if err == nil && repair && !report.Sound() && len(report.Store) == 0 {
					_, _ = io.WriteString(cmd.ErrOrStderr(), describeCheck(report)+"repairing\n")
					report, err = repairAndCheck(ctx, archive, report)
				}
				if err != nil {
					return err
				} else if asJSON {
					err = printJSON(cmd.OutOrStdout(), report)
				} else {
					_, err = io.WriteString(cmd.OutOrStdout(), describeCheck(report))
				}
				return errors.Join(err, adviseOn(report))
			})
		},
	}
	data.register(cmd)
	data.registerMemory(cmd)
	cmd.Flags().BoolVar(&repair, "repair", false, "make a faulty index or model again")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func repairAndCheck(ctx context.Context, archive *ocrsearch.Archive, report ocrsearch.CheckReport) (_ ocrsearch.CheckReport, err error) {
	if len(report.Index) > 0 {
		err = archive.Reindex(ctx)
	}
	if err == nil && len(report.Model) > 0 {
		_, err = archive.Mine(ctx, ocrsearch.MineOptions{})
	}
	if err != nil {
		return report, err
	}
	return archive.Check(ctx)
}

func describeCheck(report ocrsearch.CheckReport) string {
	var out strings.Builder
	list := func(part string, lines []string) {
		for _, line := range lines {
			fmt.Fprintf(&out, "%s: %s\n", part, printable(line))
		}
	}
	list("store", report.Store)
	list("index", report.Index)
	list("model", report.Model)
	list("note", report.Notes)
	if report.Sound() {
		fmt.Fprintf(&out, "No fault in the store, the index or the model (%s compared).\n", counted(report.Documents, "document"))
	}
	return out.String()
}

func adviseOn(report ocrsearch.CheckReport) error {
	switch {
	case len(report.Store) > 0:
		return errors.New("the store is damaged; keep a copy of the folder, and bring back a backup with 'ocrsearch restore'")
	case !report.Sound():
		return errors.New("the store is sound, so nothing is lost; 'ocrsearch check --repair' makes the rest again")
	}
	return nil
}
