package main

import "github.com/spf13/cobra"

func exportCommands() []*cobra.Command {
	return []*cobra.Command{newExportCommand()}
}
