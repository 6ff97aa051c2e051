package main

import "github.com/spf13/cobra"

func archiveCommands() []*cobra.Command {
	return []*cobra.Command{
		newIndexCommand(), newDeleteCommand(), newStatsCommand(), newMineCommand(),
		newCheckCommand(), newReindexCommand(), newBackupCommand(), newRestoreCommand(),
		newAccountCommand(), newTokenCommand(),
		newDecisionCommand(), newProposalCommand(), newStaleCommand(), newLogCommand(), newUndoCommand(),
	}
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
