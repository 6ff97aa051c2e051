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
	root.AddCommand(archiveCommands()...)
	root.AddCommand(searchCommands()...)
	root.AddCommand(miningCommands()...)
	root.AddCommand(newFitCommand())
	root.AddCommand(correctionCommands()...)
	root.AddCommand(exportCommands()...)
	root.AddCommand(cardCommands()...)
	root.AddCommand(serverCommands()...)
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
