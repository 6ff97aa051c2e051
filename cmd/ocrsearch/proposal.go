package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/ocrsearch/ocrsearch"
)

func newProposalCommand() *cobra.Command {
	return withSubcommands(&cobra.Command{
		Use:     "proposal",
		Aliases: []string{"proposals"},
		Short:   "Review patrons' corrections and reports of wrong hits",
		Example: "  ocrsearch proposal list --data archive",
	},
		newProposalListCommand(),
		newSettleCommand(&cobra.Command{
			Use:     "accept --data DIR NUMBER",
			Short:   "Make the proposed correction, or reject the variant that gave the wrong hit",
			Example: "  ocrsearch proposal accept --data archive 12",
			Args:    cobra.ExactArgs(1),
		}, func(a *ocrsearch.Archive, ctx context.Context, author string, ids ...int64) (ocrsearch.Action, error) {
			return a.AcceptProposal(ctx, author, ids[0])
		}),
		newSettleCommand(&cobra.Command{
			Use:     "dismiss --data DIR NUMBER...",
			Short:   "Set proposals aside",
			Example: "  ocrsearch proposal dismiss --data archive 13 14",
			Args:    cobra.MinimumNArgs(1),
		}, (*ocrsearch.Archive).DismissProposals),
	)
}

func newProposalListCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "list --data DIR",
		Short:   "List proposals, oldest first",
		Example: "  ocrsearch proposal list --data archive --status dismissed",
		Args:    cobra.NoArgs,
	}
	status := cmd.Flags().String("status", "waiting", "list those that are `waiting`, accepted, dismissed, or all")
	limit := cmd.Flags().Int("limit", 50, "the most to list; 0 lists all")
	cmd.PreRunE = func(*cobra.Command, []string) error {
		if !slices.Contains([]string{"waiting", "accepted", "dismissed", "all"}, *status) {
			return wrongCall("unknown status %q; use waiting, accepted, dismissed or all", *status)
		}
		return nil
	}
	return newListCommand(cmd, listing[ocrsearch.Proposal]{
		header: []string{"NUMBER", "TIME", "STATUS", "DOCUMENT", "FROM", "PROPOSAL"},
		none:   "There is no such proposal.",
		fetch: func(ctx context.Context, archive *ocrsearch.Archive, _ []string) ([]ocrsearch.Proposal, int, error) {
			query := ocrsearch.ProposalQuery{Limit: *limit}
			if *status != "all" {
				query.Status = ocrsearch.ProposalStatus(*status)
			}
			return archive.Proposals(ctx, query)
		},
		row: func(p ocrsearch.Proposal) []string {
			what := p.Original + " → " + p.Text
			if p.Kind == ocrsearch.WrongHit {
				what = fmt.Sprintf("%s is a wrong hit for %s", p.Variant, p.Term)
			}
			if p.Note != "" {
				what += " (" + p.Note + ")"
			}
			return []string{fmt.Sprint(p.ID), localTime(p.Time), string(p.Status), p.Document, p.Name, what}
		},
	})
}

func newSettleCommand(cmd *cobra.Command, settle func(a *ocrsearch.Archive, ctx context.Context, author string, ids ...int64) (ocrsearch.Action, error)) *cobra.Command {
	var data dataFlags
	data.register(cmd)
	author := registerAuthor(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ids, err := parseNumbers(args, "a proposal; 'ocrsearch proposal list' shows them")
		if err != nil {
			return err
		}
		return data.change(cmd, func(ctx context.Context, archive *ocrsearch.Archive) (ocrsearch.Action, error) {
			return settle(archive, ctx, *author, ids...)
		})
	}
	return cmd
}
