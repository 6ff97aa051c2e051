package main

import (
	"bufio"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/ocrsearch/ocrsearch"
)

func newAccountCommand() *cobra.Command {
	return withSubcommands(&cobra.Command{
		Use:     "account",
		Short:   "Manage the staff's accounts on the web site",
		Example: "  ocrsearch account add --data archive cataloguer",
	},
		newPasswordCommand("add", "Make an account", "Added the account", (*ocrsearch.Archive).AddAccount),
		newPasswordCommand("password", "Set a new password, and end the account's sessions", "Set the password of", (*ocrsearch.Archive).SetPassword),
		newRemoveCommand("account", "remove", "Remove an account; its work stays", "Removed", (*ocrsearch.Archive).RemoveAccount),
		newNamesCommand("account", (*ocrsearch.Archive).Accounts),
	)
}

func newPasswordCommand(verb, short, done string, set func(a *ocrsearch.Archive, ctx context.Context, author, name, password string) error) *cobra.Command {
	var (
		data      dataFlags
		fromStdin bool
	)
	cmd := &cobra.Command{
		Use:   verb + " --data DIR NAME",
		Short: short,
		Long:  short + ".\nA random password is made and printed once, unless --password-stdin is given.",
		Example: fmt.Sprintf(`  ocrsearch account %[1]s --data archive cataloguer
  ocrsearch account %[1]s --data archive --password-stdin cataloguer < password.txt`, verb),
		Args: cobra.ExactArgs(1),
	}
	data.register(cmd)
	author := registerAuthor(cmd)
	cmd.Flags().BoolVar(&fromStdin, "password-stdin", false, "read the password from standard input, or ask for it on a terminal")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return data.use(cmd, func(ctx context.Context, archive *ocrsearch.Archive) (err error) {
			password := strings.ToLower(rand.Text()[:20])
			report := fmt.Sprintf("%s %s.\nPassword: %s\n", done, args[0], password)
			if fromStdin {
				report = fmt.Sprintf("%s %s.\n", done, args[0])
				password, err = readPassword(ctx, cmd.InOrStdin(), cmd.ErrOrStderr())
			}
			if err == nil {
				err = set(archive, ctx, *author, args[0], password)
			}
			if err == nil {
				_, err = io.WriteString(cmd.OutOrStdout(), report)
			}
			return err
		})
	}
	return cmd
}

func readPassword(ctx context.Context, in io.Reader, prompts io.Writer) (string, error) {
	if !isTerminal(in) {
		line, err := bufio.NewReader(io.LimitReader(in, 4096)).ReadString('\n')
		if err != nil && err != io.EOF {
			return "", err
		}
		return strings.TrimPrefix(strings.TrimRight(line, "\r\n"), "\ufeff"), nil
	}
	var typed [2]string
	for i, prompt := range []string{"Password: ", "The same again: "} {
		_, _ = io.WriteString(prompts, prompt)
		var err error
		typed[i], err = readHidden(ctx, int(in.(*os.File).Fd()))
		if _, _ = fmt.Fprintln(prompts); err != nil {
			return "", err
		}
	}
	if typed[0] != typed[1] {
		return "", errors.New("the two passwords differ; nothing was changed")
	}
	return typed[0], nil
}

// readHidden gives the terminal its echo back if the user interrupts.
func readHidden(ctx context.Context, terminal int) (string, error) {
	before, err := term.GetState(terminal)
	if err != nil {
		return "", err
	}
	var typed []byte
	done := make(chan error, 1)
	go func() {
		var err error
		typed, err = term.ReadPassword(terminal)
		done <- err
	}()
	select {
	case err := <-done:
		return string(typed), err
	case <-ctx.Done():
		return "", errors.Join(ctx.Err(), term.Restore(terminal, before))
	}
}

// newRemoveCommand and newNamesCommand serve both accounts and tokens.
func newRemoveCommand(noun, verb, short, done string, remove func(a *ocrsearch.Archive, ctx context.Context, author, name string) error) *cobra.Command {
	var data dataFlags
	cmd := &cobra.Command{
		Use:     verb + " --data DIR NAME",
		Short:   short,
		Example: fmt.Sprintf("  ocrsearch %s %s --data archive NAME", noun, verb),
		Args:    cobra.ExactArgs(1),
	}
	data.register(cmd)
	author := registerAuthor(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return data.use(cmd, func(ctx context.Context, archive *ocrsearch.Archive) error {
			err := remove(archive, ctx, *author, args[0])
			if err == nil {
				_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s the %s %s.\n", done, noun, args[0])
			}
			return err
		})
	}
	return cmd
}

func newNamesCommand(noun string, list func(*ocrsearch.Archive, context.Context) ([]ocrsearch.Account, error)) *cobra.Command {
	return newListCommand(&cobra.Command{
		Use:     "list --data DIR",
		Short:   "List the " + noun + "s",
		Example: "  ocrsearch " + noun + " list --data archive",
		Args:    cobra.NoArgs,
	}, listing[ocrsearch.Account]{
		header: []string{"NAME", "CREATED"},
		none:   "There is no " + noun + ".",
		fetch: func(ctx context.Context, archive *ocrsearch.Archive, _ []string) ([]ocrsearch.Account, int, error) {
			all, err := list(archive, ctx)
			return all, len(all), err
		},
		row: func(a ocrsearch.Account) []string { return []string{a.Name, localTime(a.Created)} },
	})
}
