package main

import "github.com/spf13/cobra"

func loadCommands(g *globals) []*cobra.Command {
	return []*cobra.Command{loadCommand(g), profileCommand()}
}
