package main

import "github.com/spf13/cobra"

// newRootCommand calls started once the command line has been accepted and a command begins.
func newRootCommand(started func()) *cobra.Command {
	root := &cobra.Command{
		Use:           "ocrsearch",
		Short:         "Search for archives whose OCR is bad",
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	addGroup(root, "Starting", newDemoCommand(), newIndexCommand(), newServeCommand())
	addGroup(root, "Searching", newSearchCommand(), newTermsCommand(), newVariantsCommand(), newConfusionsCommand())
	addGroup(root, "Correcting", newCorrectCommand(), newCorrectionsCommand(), newCardCommand(), newExportCommand())
	addGroup(root, "Reviewing", newDecisionCommand(), newProposalCommand(), newStaleCommand(), newLogCommand(), newUndoCommand())
	addGroup(root, "Measuring", newRunCommand(), newEvalCommand(), newFitCommand())
	addGroup(root, "Upkeep", newStatsCommand(), newDeleteCommand(), newMineCommand(), newCheckCommand(), newReindexCommand(),
		newBackupCommand(), newRestoreCommand(), newAccountCommand(), newTokenCommand())
	announceStart(root, started)
	return root
}

func announceStart(command *cobra.Command, started func()) {
	if run := command.RunE; run != nil {
		command.RunE = func(c *cobra.Command, args []string) error {
			started()
			return run(c, args)
		}
	}
	for _, child := range command.Commands() {
		announceStart(child, started)
	}
}

// addGroup adds commands under one heading of the help.
func addGroup(root *cobra.Command, title string, commands ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: title, Title: title + ":"})
	for _, command := range commands {
		command.GroupID = title
	}
	root.AddCommand(commands...)
}

// withSubcommands makes a command that only holds others. Naming none of them is a wrong call.
func withSubcommands(parent *cobra.Command, children ...*cobra.Command) *cobra.Command {
	parent.Args = cobra.NoArgs
	parent.RunE = func(cmd *cobra.Command, _ []string) error {
		return wrongCall("'%s' needs one of its commands after it", cmd.CommandPath())
	}
	parent.AddCommand(children...)
	return parent
}
