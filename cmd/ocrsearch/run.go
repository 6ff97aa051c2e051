package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/ocrsearch/ocrsearch"
)

func newRunCommand() *cobra.Command {
	var (
		data     dataFlags
		matching matchingFlags
		topics   topicFlags
		request  ocrsearch.RunRequest
	)
	cmd := &cobra.Command{
		Use:   "run",
		Short: "Search for each of some topics and print a TREC run",
		Long: `Search for each of some topics and print a TREC run: topic Q0 id rank score tag.

A topic is one term or phrase, taken literally; with --ranked it is a question.
White space in an id is written as %20.`,
		Example: "  ocrsearch run --data archive --topics topics.tsv --mode clusters > clusters.run",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) (err error) {
			if topics.path == "" {
				return wrongCall("name the file of topics with --topics")
			} else if err := cmp.Or(matching.check(cmd, request.Limit, request.Mode), topics.check(), data.settle(cmd)); err != nil {
				return err
			}
			if request.Topics, err = topics.read(cmd); err != nil {
				return err
			}
			request.Threshold, request.Ranked = matching.threshold, matching.ranked
			return data.use(cmd, func(ctx context.Context, archive *ocrsearch.Archive) error {
				warnings, err := archive.WriteRun(ctx, cmd.OutOrStdout(), request)
				printWarnings(cmd.ErrOrStderr(), warnings)
				return blameCall(err)
			})
		},
	}
	data.register(cmd)
	topics.register(cmd)
	cmd.Flags().StringVar((*string)(&request.Mode), "mode", "balanced", "the `mode`: exact, clusters, balanced or broad")
	matching.register(cmd)
	cmd.Flags().IntVar(&request.Limit, "limit", 0, "keep this `many` hits for a topic (default all, or 1000 with --ranked)")
	cmd.Flags().StringVar(&request.Tag, "tag", "", "the run's `name`, for its last column (default ocrsearch-MODE)")
	return cmd
}
