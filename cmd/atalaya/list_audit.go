package main

import "github.com/spf13/cobra"

func auditCommands(g *globals) []*cobra.Command {
	return []*cobra.Command{retractCommand(g), explainCommand(g), diffCommand(g), archiveCommand(g), verifyCommand(g)}
}
