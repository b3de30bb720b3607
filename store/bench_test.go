package store_test

import (
	"fmt"
	"testing"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/testkit"
)

// BenchmarkAppend stores and seals two million synthetic figures, twenty to a statement.
func BenchmarkAppend(b *testing.B) {
	var load testkit.Load
	for bank := range 1000 {
		for month := range 100 {
			items := testkit.Items{}
			for item := range catalog.Item(20) {
				items[item] = float64(bank*month) + float64(item)/7
			}
			load.Put(fmt.Sprint("B", bank), calendar.EndOfMonth(2010, month+1), items)
		}
	}
	for b.Loop() {
		load.Into(b, testkit.Warehouse(b))
	}
}
