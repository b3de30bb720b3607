package main

import "github.com/spf13/cobra"

func loadCommands(*globals) []*cobra.Command { return nil }
