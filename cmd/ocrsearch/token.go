package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/ocrsearch/ocrsearch"
)

func newTokenCommand() *cobra.Command {
	return withSubcommands(&cobra.Command{
		Use:     "token",
		Short:   "Manage the tokens with which scripts use the API",
		Example: "  ocrsearch token add --data archive nightly-import",
	},
		newTokenAddCommand(),
		newRemoveCommand("token", "revoke", "Revoke a token", "Revoked", (*ocrsearch.Archive).RevokeToken),
		newNamesCommand("token", (*ocrsearch.Archive).Tokens),
	)
}

func newTokenAddCommand() *cobra.Command {
	var data dataFlags
	cmd := &cobra.Command{
		Use:     "add --data DIR NAME",
		Short:   "Make a token and print it; it cannot be shown again",
		Example: "  TOKEN=$(ocrsearch token add --data archive nightly-import)",
		Args:    cobra.ExactArgs(1),
	}
	data.register(cmd)
	author := registerAuthor(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return data.use(cmd, func(ctx context.Context, archive *ocrsearch.Archive) error {
			secret, err := archive.NewToken(ctx, *author, args[0])
			if err == nil {
				_, err = fmt.Fprintln(cmd.OutOrStdout(), secret)
			}
			return err
		})
	}
	return cmd
}
