//go:build linux

package main

import (
	"database/sql"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"atalaya/internal/export"
	"atalaya/store"
)

// national measures a history of 5,000 banks over 100 quarters beside one a tenth of its size.
func national(b *bench) error {
	tenth, err := b.history(500)
	if err != nil {
		return err
	}
	whole, err := b.history(5000)
	if err != nil {
		return err
	}
	fmt.Println("\n| Step | 500 banks | 5,000 banks | Memory | File grows by | Time per figure, against the tenth |\n|---|--:|--:|--:|--:|--:|")
	for i, s := range whole {
		fmt.Printf("| %s | %s | %s | %.0f MB | %.0f MB | %.2f |\n",
			s.name, duration(tenth[i].seconds), duration(s.seconds), s.megabytes, s.growth, s.seconds/tenth[i].seconds/10)
	}
	return b.oneBank()
}

// oneBank times the reading of one bank's history, each time on a new connection.
func (b *bench) oneBank() error {
	fmt.Println("\n| Query on 5,000 banks | `store.Query` | `sqlite3` | `atalaya sql` |\n|---|--:|--:|--:|")
	for _, from := range []string{"statements", "flows", "indicators", ""} {
		query := "SELECT 1"
		if from != "" {
			query = "SELECT * FROM " + from + " WHERE entity = 'S00123'"
		}
		inProcess, err := b.timed(1, func() ([]float64, error) { return nil, b.readAll(query) })
		if err != nil {
			return err
		}
		fmt.Printf("| `%s` | %s |", query, duration(inProcess.Seconds))
		for _, command := range [][]string{{"sqlite3", "atalaya.db", query}, {b.program, "sql", "--format", "csv", query}} {
			whole, err := b.fastest(func() (outcome, error) {
				p, err := b.execute(command[0], command[1:]...)
				return outcome{Seconds: p.seconds}, err
			})
			if err != nil {
				return err
			}
			fmt.Printf(" %s |", duration(whole.Seconds))
		}
		fmt.Println()
	}
	return nil
}

func (b *bench) readAll(query string) error {
	w, err := store.Open(b.ctx, filepath.Join(b.dir, "atalaya.db"))
	if err != nil {
		return err
	}
	err = w.Query(b.ctx, func(rows *sql.Rows) error {
		_, err := export.Copy(export.CSV(io.Discard), rows)
		return err
	}, query)
	return errors.Join(err, w.Close())
}

// step is one command on a history.
type step struct {
	name    string
	command []string
	process
	growth float64 // of the warehouse, in megabytes
}

func (b *bench) history(banks int) ([]step, error) {
	if err := b.writeHistory("history.csv", banks, 1, 100); err != nil {
		return nil, err
	}
	if err := b.writeHistory("quarter.csv", banks, 101, 101); err != nil {
		return nil, err
	}
	b.remove("atalaya.db")
	steps := []step{
		{name: "Load 100 quarters of 30 items", command: []string{b.program, "load", "history.csv"}},
		{name: "Load one more quarter", command: []string{b.program, "load", "quarter.csv"}},
		{name: "`run --only ratios,ieb`", command: []string{b.program, "run", "--only", "ratios,ieb"}},
		{name: "`report`", command: []string{b.program, "report"}},
	}
	size := 0.0
	for i := range steps {
		s := &steps[i]
		var err error
		if s.process, err = b.execute(s.command[0], s.command[1:]...); err != nil {
			return nil, err
		}
		info, err := os.Stat(filepath.Join(b.dir, "atalaya.db"))
		if err != nil {
			return nil, err
		}
		now := float64(info.Size()) / (1 << 20)
		s.growth, size = now-size, now
	}
	return steps, nil
}
