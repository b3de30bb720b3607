package main

import "github.com/spf13/cobra"

func toolCommands(*globals) []*cobra.Command { return nil }
