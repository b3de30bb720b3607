package main

import "github.com/spf13/cobra"

func toolCommands(g *globals) []*cobra.Command {
	return []*cobra.Command{demoCommand(g), initCommand(g), checkCommand(g), sqlCommand(g)}
}
