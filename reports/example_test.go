package reports_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"atalaya/analytics"
	"atalaya/etl"
	"atalaya/reports"
	"atalaya/store"
)

// The whole path: a file of synthetic statements in, a bulletin out.
func Example() {
	ctx := context.Background()
	dir, _ := os.MkdirTemp("", "example")
	defer func() { _ = os.RemoveAll(dir) }()
	statements := filepath.Join(dir, "banks.csv")
	if err := os.WriteFile(statements, []byte("entity,date,total_assets,equity\nA,2025Q4,900,80\nB,2025Q4,300,12\n"), 0o666); err != nil {
		log.Fatal(err)
	}

	w, err := store.Create(ctx, filepath.Join(dir, "atalaya.db"))
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = w.Close() }()
	if _, err := etl.Load(ctx, w, []etl.Source{{Path: statements}}, nil); err != nil {
		log.Fatal(err)
	}
	if _, err := analytics.Run(ctx, w, analytics.Options{Label: "2025Q4"}); err != nil {
		log.Fatal(err)
	}
	var pdf bytes.Buffer
	summary, err := reports.Write(ctx, w, &pdf, reports.Options{Run: "2025Q4", Language: "es"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("run %d as %s\n", summary.Run, pdf.Next(4))
	// Output: run 1 as %PDF
}
