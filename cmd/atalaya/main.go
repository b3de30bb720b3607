// Command atalaya loads bank and company statements into a warehouse, computes
// early-warning models on them, and prints a financial-stability bulletin.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"
)

func main() { os.Exit(execute()) }

// The exit codes.
const (
	exitOK        = 0
	exitRefused   = 1 // a refused input or a failed check
	exitWrongCall = 2
)

// wrongCall marks an error in how the program was called, as against what it was given to read.
type wrongCall struct{ error }

func (w wrongCall) Unwrap() error { return w.error }

func execute() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()

	// Whatever fails before a command begins its work is a wrong call.
	began := false
	root := rootCommand()
	for _, command := range root.Commands() {
		if work := command.RunE; work != nil {
			command.RunE = func(cmd *cobra.Command, args []string) error {
				began = true
				return work(cmd, args)
			}
		}
	}
	command, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return exitOK
	case ctx.Err() != nil:
		fmt.Fprintln(os.Stderr, "atalaya: interrupted; the step under way stored nothing")
		return exitRefused
	}
	fmt.Fprintln(os.Stderr, "atalaya:", err)
	if _, wrong := errors.AsType[wrongCall](err); wrong || !began {
		fmt.Fprintf(os.Stderr, "See \"%s --help\".\n", command.CommandPath())
		return exitWrongCall
	}
	return exitRefused
}
