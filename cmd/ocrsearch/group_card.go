package main

import "github.com/spf13/cobra"

func cardCommands() []*cobra.Command {
	return []*cobra.Command{newCardCommand()}
}
