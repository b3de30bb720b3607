package main

import "github.com/spf13/cobra"

func reportCommands(*globals) []*cobra.Command { return nil }
