package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"atalaya/internal/version"
	"atalaya/store"
)

// globals holds the flags that every command takes.
type globals struct {
	db, config string
}

func rootCommand() *cobra.Command {
	g := &globals{}
	root := &cobra.Command{
		Use:   "atalaya",
		Short: "A financial-stability warehouse: statements in, early warnings and a bulletin out",
		Example: `  atalaya demo                   # see it work on a synthetic banking system
  atalaya bulletin downloads/    # load what is new, compute, write bulletin.pdf
  atalaya sql "SELECT * FROM entities"`,
		Version:       version.String(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.PersistentFlags().StringVar(&g.db, "db", "", "the warehouse `FILE` (default $ATALAYA_DB, or atalaya.db)")
	root.PersistentFlags().StringVar(&g.config, "config", "", "the settings `FILE` (default atalaya.toml, if there is one)")
	cobra.EnableCommandSorting = false
	root.AddCommand(
		demoCommand(g), initCommand(g), bulletinCommand(g),
		loadCommand(g), profileCommand(), retractCommand(g), checkCommand(g), runCommand(g), reportCommand(g), sqlCommand(g),
		explainCommand(g), diffCommand(g), archiveCommand(g), verifyCommand(g),
	)
	return root
}

func (g *globals) warehousePath() string { return cmp.Or(g.db, os.Getenv("ATALAYA_DB"), "atalaya.db") }

// settingsPath returns the settings file, or "" if there is none.
func (g *globals) settingsPath() string {
	const usual = "atalaya.toml"
	if _, err := os.Stat(usual); g.config == "" && err == nil {
		return usual
	}
	return g.config
}

// opener is store.Open, store.OpenForWriting or store.Create.
type opener func(context.Context, string) (*store.Warehouse, error)

// with opens the warehouse, does the work and closes it.
func (g *globals) with(ctx context.Context, open opener, work func(*store.Warehouse) error) error {
	w, err := open(ctx, g.warehousePath())
	if err != nil {
		return err
	}
	return errors.Join(work(w), w.Close())
}

// say prints a message for the user, as against data, which goes to standard output.
func say(format string, args ...any) { fmt.Fprintf(os.Stderr, format+"\n", args...) }

// completeWith offers the choices when the shell completes a flag.
func completeWith(cmd *cobra.Command, flag string, choices ...string) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)))
}
