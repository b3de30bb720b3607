package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"atalaya/internal/demo"
	"atalaya/store"
)

func demoCommand(g *globals) *cobra.Command {
	var options bulletinOptions
	cmd := &cobra.Command{
		Use:   "demo [DIR]",
		Short: "Write a synthetic economy as input files, and make its bulletin",
		Long: `Write a synthetic economy as ordinary input files in DIR (default atalaya-demo), and run
"bulletin" on them. This leaves atalaya.toml, atalaya.db and bulletin.pdf there.

Every name is invented and every figure simulated. Your own files and warehouse are not
touched. In a folder that it made earlier, the demo adds a run and writes the bulletin again.`,
		Example: `  atalaya demo
  atalaya demo prueba --lang es`,
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE: func(cmd *cobra.Command, args []string) error {
			if *g != (globals{}) {
				return wrongCall{errors.New("the demo has a warehouse and settings of its own; leave out --db and --config, and name a folder")}
			}
			if err := options.report.Validate(); err != nil {
				return wrongCall{err}
			}
			return runDemo(cmd.Context(), filepath.Clean(append(args, "atalaya-demo")[0]), options)
		},
	}
	cmd.Flags().StringVar(&options.report.Language, "lang", "", "the `LANGUAGE` of the bulletin, en or es")
	completeWith(cmd, "lang", "en", "es")
	return cmd
}

func runDemo(ctx context.Context, dir string, options bulletinOptions) error {
	g := &globals{db: filepath.Join(dir, demo.WarehouseName), config: filepath.Join(dir, demo.SettingsName)}
	if err := g.checkOnlySynthetic(ctx); err != nil {
		return err
	}
	edited, err := demo.Write(dir)
	if err != nil {
		return err
	}
	say("Wrote a synthetic economy in %s: every name is invented, and every figure simulated.", dir)
	for _, path := range edited {
		say("Kept %s, which has been changed.", path)
	}
	options.report.output = filepath.Join(dir, demo.BulletinName)
	if err := g.makeBulletin(ctx, nil, options); err != nil {
		return err
	}
	say("\nOpen the bulletin, and then try:\n%s", demoSuggestions(g))
	return nil
}

// checkOnlySynthetic keeps the demo's figures out of a warehouse that holds a user's.
func (g *globals) checkOnlySynthetic(ctx context.Context) error {
	if info, err := os.Stat(g.db); err != nil || info.Size() == 0 {
		return nil //nolint:nilerr // there is nothing to protect
	}
	return g.with(ctx, store.Open, func(w *store.Warehouse) error {
		loads, err := w.Internal().Loads(ctx)
		for _, load := range loads {
			if !strings.HasPrefix(load.File, demo.Prefix) {
				return fmt.Errorf("%s holds %s, which is not the demo's; name a new folder, as in \"atalaya demo my-demo\"", g.db, load.File)
			}
		}
		return err
	})
}

// demoSuggestions calls the program as the user did, since it may not be on the PATH.
func demoSuggestions(g *globals) string {
	program := shellQuoted(os.Args[0])
	if strings.Contains(program, "go-build") {
		program = "go run ./cmd/atalaya"
	} else if filepath.IsAbs(os.Args[0]) && onPath() {
		program = "atalaya" // PowerShell passes the full path
	}
	return fmt.Sprintf(`  %[1]s sql "SELECT * FROM revisions WHERE item = 'npl'" --db %[2]s
  %[1]s explain npl_ratio B07 2025-12-31 --db %[2]s
  %[1]s report --anonymize -o public.pdf --db %[2]s`, program, shellQuoted(g.db))
}

func onPath() bool {
	found, err := exec.LookPath("atalaya")
	return err == nil && sameFile(found, os.Args[0])
}

func shellQuoted(path string) string {
	if strings.ContainsAny(path, " &();'") {
		return `"` + path + `"`
	}
	return path
}
