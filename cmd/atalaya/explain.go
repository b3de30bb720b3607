package main

import (
	"github.com/spf13/cobra"

	"atalaya/analytics"
	"atalaya/internal/audit"
	"atalaya/internal/calendar"
	"atalaya/store"
)

func explainCommand(g *globals) *cobra.Command {
	var question audit.Question
	cmd := &cobra.Command{
		Use:   "explain INDICATOR ENTITY DATE",
		Short: "Follow a value down to the cells that it came from",
		Long: `Follow a value of a run through its formula, settings and fitted models down to the
file, sheet and cell of each figure, as that run saw them.

INDICATOR may also be an item. ENTITY is a code, an alias, a name, or SYSTEM. DATE
is a day, or a period such as 2025Q4 for the last value within it.`,
		Example: `  atalaya explain npl_ratio B07 2025-09-30
  atalaya explain ieb_level SYSTEM 2025Q4 --run 2025Q4
  atalaya explain equity B07 2025-09`,
		Args:              cobra.ExactArgs(3),
		ValidArgsFunction: completeIndicator,
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			question.Name, question.Entity = args[0], args[1]
			if question.From, question.To, err = calendar.ParsePeriod(args[2]); err != nil {
				return wrongCall{err}
			}
			return g.with(cmd.Context(), store.Open, func(w *store.Warehouse) error {
				return audit.Explain(cmd.Context(), w, question, cmd.OutOrStdout())
			})
		},
	}
	cmd.Flags().StringVar(&question.Run, "run", "", "the number or label of the `RUN` (default the latest)")
	cmd.Flags().BoolVar(&question.All, "all", false, "abridge no list of inputs or parameters")
	return cmd
}

func completeIndicator(_ *cobra.Command, args []string, _ string) (names []string, _ cobra.ShellCompDirective) {
	if len(args) == 0 {
		_, outputs := analytics.Internal().Catalog()
		for _, output := range outputs {
			for _, indicator := range output.Indicators {
				names = append(names, indicator.Name)
			}
		}
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}
