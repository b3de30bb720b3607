package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"atalaya/etl"
)

func profileCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "profile [NAME]",
		Short: "List the built-in profiles, or print one",
		Long: `List the built-in profiles, or print one as TOML.

A profile says how a publisher's files are read, and which accounts make up each item.
Save one, change it, and give it to "atalaya load --profile".`,
		Example: `  atalaya profile
  atalaya profile pe-sbs > mine.toml`,
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: etl.Profiles(),
		RunE: func(_ *cobra.Command, names []string) error {
			if len(names) == 0 {
				fmt.Println(strings.Join(etl.Profiles(), "\n"))
				return nil
			}
			text, err := etl.ProfileText(names[0])
			if err != nil {
				return wrongCall{err}
			}
			fmt.Print(text)
			return nil
		},
	}
}
