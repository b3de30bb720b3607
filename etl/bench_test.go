package etl_test

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"atalaya/etl"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/testkit"
)

// writeLong writes a synthetic long table of 100 quarters and 30 items for each bank.
func writeLong(t testing.TB, path string, banks int) (figures int) {
	t.Helper()
	file, err := os.Create(path)
	testkit.Must(t, err)
	w := bufio.NewWriter(file)
	random := rand.New(rand.NewPCG(1, 2))
	fmt.Fprintln(w, "entity,date,item,value")
	for bank := range banks {
		for quarter := range 100 {
			date := calendar.EndOfMonth(2000, 3*quarter+3)
			for item := range catalog.Item(30) {
				fmt.Fprintf(w, "B%04d,%s,%s,%.2f\n", bank, date, item, 1e9*random.Float64())
				figures++
			}
		}
	}
	testkit.Must(t, w.Flush())
	testkit.Must(t, file.Close())
	return figures
}

// BenchmarkLoadLong loads a long CSV of 2 million figures into a new warehouse.
func BenchmarkLoadLong(b *testing.B) {
	sources := []etl.Source{{Path: filepath.Join(b.TempDir(), "long.csv")}}
	figures := writeLong(b, sources[0].Path, 667)
	b.ReportAllocs()
	for b.Loop() {
		report, err := etl.Load(b.Context(), testkit.Warehouse(b), sources, nil)
		testkit.Must(b, err)
		if report.Files[0].Figures != figures {
			b.Fatalf("loaded %d figures of %d", report.Files[0].Figures, figures)
		}
	}
	b.ReportMetric(float64(b.N*figures)/b.Elapsed().Seconds(), "figures/s")
}
