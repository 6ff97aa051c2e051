package main

import "github.com/spf13/cobra"

func correctionCommands() []*cobra.Command {
	return []*cobra.Command{newCorrectCommand(), newCorrectionsCommand()}
}
