package etl_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"atalaya/etl"
	"atalaya/store"
)

func ExampleLoad() {
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	synthetic := "banco;fecha;activo total;patrimonio\nAndino;dic-24;1.250,5;110\n"
	if err := os.WriteFile(filepath.Join(dir, "banks.csv"), []byte(synthetic), 0o666); err != nil {
		log.Fatal(err)
	}
	w, err := store.Create(ctx, filepath.Join(dir, "atalaya.db"))
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = w.Close() }()

	sources := []etl.Source{{Path: dir, Options: etl.Options{Scale: 1000}}}
	for range 2 {
		report, err := etl.Load(ctx, w, sources, nil)
		if err != nil {
			log.Fatal(err)
		}
		file := report.Files[0]
		fmt.Println(filepath.Base(file.Path), file.Load, file.Figures, file.Repeated)
	}
	// Output:
	// banks.csv 1 2 false
	// banks.csv 1 0 true
}
