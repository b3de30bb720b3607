package main

import "github.com/spf13/cobra"

func reportCommands(g *globals) []*cobra.Command { return []*cobra.Command{reportCommand(g)} }
