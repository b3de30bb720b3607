package main

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"atalaya/internal/words"
	"atalaya/store"
)

func retractCommand(g *globals) *cobra.Command {
	var reason string
	cmd := &cobra.Command{
		Use:   "retract LOAD...",
		Short: "Withdraw a mistaken load from now on",
		Long: `Withdraw a mistaken load from the views and from later runs. Any figures that it
had replaced apply again. Earlier runs keep it, and still verify.

A LOAD is a number from the view loads. To undo a retraction, load the file again.`,
		Example: `  atalaya sql "SELECT load, file, vintage FROM loads"
  atalaya retract 12 --reason "amounts were in thousands"`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, args []string) error {
			var ids []int64
			for _, arg := range args {
				id, err := strconv.ParseInt(arg, 10, 64)
				if err != nil {
					return wrongCall{fmt.Errorf("%q is not the number of a load; list them with: atalaya sql \"SELECT load, file, vintage FROM loads\"", arg)}
				}
				if !slices.Contains(ids, id) {
					ids = append(ids, id)
				}
			}
			return g.with(cmd.Context(), store.OpenForWriting, func(w *store.Warehouse) error {
				loads, err := w.Internal().Loads(cmd.Context())
				if err == nil {
					err = w.Retract(cmd.Context(), reason, ids...)
				}
				for _, load := range loads {
					if err == nil && slices.Contains(ids, load.ID) {
						say("Retracted load %d: %s, %s. Earlier runs are unchanged.", load.ID, load.File, words.Count(load.Figures, "figure"))
					}
				}
				if err == nil {
					say("If a file lies in a folder that you load, move it away or correct it; otherwise it is loaded again.")
				}
				return err
			})
		},
	}
	cmd.Flags().StringVar(&reason, "reason", "", "keep this `TEXT` with the retraction")
	return cmd
}
