package main

import (
	"github.com/spf13/cobra"

	"atalaya/internal/audit"
	"atalaya/store"
)

func diffCommand(g *globals) *cobra.Command {
	var all bool
	cmd := &cobra.Command{
		Use:   "diff RUN [RUN]",
		Short: "Say what changed between two runs, and why",
		Long: `Say what changed from the first run to the second, which by default is the latest.

First come the causes: loads, new periods, restated and retracted figures, entities,
settings and the program's version. Then come the indicators that moved most, in
standard deviations of each, and the entities that crossed an alert threshold.`,
		Example: `  atalaya diff 2025Q3 2025Q4
  atalaya diff 7 --all`,
		Args:              cobra.RangeArgs(1, 2),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, args []string) error {
			args = append(args, "latest")
			return g.with(cmd.Context(), store.Open, func(w *store.Warehouse) error {
				return audit.Diff(cmd.Context(), w, args[0], args[1], all, cmd.OutOrStdout())
			})
		},
	}
	cmd.Flags().BoolVar(&all, "all", false, "abridge no list")
	return cmd
}
