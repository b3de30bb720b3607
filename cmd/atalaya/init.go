package main

import (
	"cmp"
	"path/filepath"

	"github.com/spf13/cobra"

	"atalaya/analytics"
	"atalaya/internal/starter"
)

func initCommand(g *globals) *cobra.Command {
	return &cobra.Command{
		Use:   "init",
		Short: "Write a commented settings file and input templates",
		Long: `Write atalaya.toml, with every setting explained, a folder "inputs" for your files,
and a folder "templates" with an example of each plain table. Nothing is overwritten.`,
		Example: `  atalaya init
  atalaya init --config project/atalaya.toml    # in another folder`,
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			path := cmp.Or(g.config, "atalaya.toml")
			sections, _ := analytics.Internal().Catalog()
			written, kept, err := starter.Write(path, sections)
			if err != nil {
				return err
			}
			for _, path := range kept {
				say("Kept %s, which exists.", path)
			}
			for _, path := range written {
				say("Wrote %s.", path)
			}
			if len(written) > 0 && written[0] == path {
				say("Next, put your files in %s and run \"atalaya bulletin\".", filepath.Join(filepath.Dir(path), starter.InputFolder))
			}
			return nil
		},
	}
}
