package store_test

import (
	"context"
	"database/sql"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"atalaya/store"
)

func ExampleWarehouse_Query() {
	ctx := context.Background()
	dir, _ := os.MkdirTemp("", "example")
	defer func() { _ = os.RemoveAll(dir) }()
	w, err := store.Create(ctx, filepath.Join(dir, "atalaya.db"))
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = w.Close() }()

	err = w.Query(ctx, func(rows *sql.Rows) error {
		for rows.Next() {
			var name, definition string
			if err := rows.Scan(&name, &definition); err != nil {
				return err
			}
			fmt.Println(name+":", definition)
		}
		return nil
	}, "SELECT name, definition FROM item_catalog WHERE class = ? ORDER BY name", "economy")
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// repo_rate: Annual rate at which the central bank lends to banks
	// risk_free_rate: Annual risk-free rate
}
