package analytics_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"atalaya/analytics"
	"atalaya/etl"
	"atalaya/store"
)

func ExampleRun() {
	ctx := context.Background()
	dir, _ := os.MkdirTemp("", "example")
	defer func() { _ = os.RemoveAll(dir) }()
	synthetic := "entity,date,total_assets,equity\nA,2025-09,850,75\nA,2025-12,900,80\n"
	_ = os.WriteFile(filepath.Join(dir, "banks.csv"), []byte(synthetic), 0o666)
	w, err := store.Create(ctx, filepath.Join(dir, "atalaya.db"))
	if err == nil {
		defer func() { _ = w.Close() }()
		_, err = etl.Load(ctx, w, []etl.Source{{Path: dir}}, nil)
	}
	if err != nil {
		log.Fatal(err)
	}

	summary, err := analytics.Run(ctx, w, analytics.Options{Period: "2025Q3", Only: []string{"ieb"}})
	if err != nil {
		log.Fatal(err)
	}
	for _, status := range summary.Analyses {
		fmt.Printf("%s for %s, skipped: %q\n", status.Analysis, summary.Period, status.Skipped)
	}
	// Output:
	// ratios for 2025-09-30, skipped: ""
	// ieb for 2025-09-30, skipped: "it needs gross_loans and deposits of banks"
}
