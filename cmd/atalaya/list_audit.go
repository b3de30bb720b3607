package main

import "github.com/spf13/cobra"

func auditCommands(*globals) []*cobra.Command { return nil }
