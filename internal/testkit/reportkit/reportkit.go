// Package reportkit builds the synthetic banking systems on which the bulletin is tested.
package reportkit

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"atalaya/analytics"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/demo/demotest"
	"atalaya/internal/record"
	"atalaya/internal/testkit"
	"atalaya/store"
)

// Period is the last date of every system.
const Period calendar.Date = "2025-12-31"

// Code returns the code of the i-th bank. The banks are the largest first.
func Code(i int) string { return fmt.Sprintf("QX%03d", i) }

// Name returns the name of the i-th bank. Every name has the word "Zubiaurre", and some are awkward.
func Name(i int) string {
	switch i {
	case 1:
		return "Caja Municipal de Ahorro y Crédito Zubiaurre de São João da Boa Vista y Anexos, Sociedad Anónima Cerrada"
	case 2:
		return "=1+1 Zubiaurre"
	}
	return fmt.Sprintf("Banco Zubiaurre %d S.A.", i)
}

// Banks returns a load of monthly statements. The second bank skips a month, and the third has one wild figure.
func Banks(banks, months int) *testkit.Load {
	load, random := &testkit.Load{Basis: catalog.Annual}, rand.New(rand.NewPCG(1, 2))
	for i := range banks {
		load.Declare(Code(i), record.Facts{Name: Name(i), Kind: catalog.Bank})
		bad := 0.01 + 0.1*random.Float64()
		for back := range months {
			if i == 1 && back == 5 {
				continue
			}
			assets := 7.3e11 / float64(i+1) * (1 - 0.004*float64(back))
			about := func(share float64) float64 { return assets * share * (0.95 + 0.1*random.Float64()) }
			items := testkit.Items{
				catalog.TotalAssets: assets, catalog.Equity: about(0.09), catalog.GrossLoans: about(0.6), catalog.NPL: about(0.6 * bad),
				catalog.Provisions: about(0.03), catalog.Deposits: about(0.7), catalog.Cash: about(0.08), catalog.NetIncome: about(0.02 - bad/5),
			}
			if i == 2 && back == 9 {
				items[catalog.NetIncome] *= 3000
			}
			load.Put(Code(i), Period.MonthEnd(-back), items)
		}
	}
	return load
}

// Run makes a run of the ratios and the index, with settings given as key=value.
func Run(t testing.TB, w *store.Warehouse, set ...string) {
	t.Helper()
	_, err := analytics.Run(t.Context(), w, analytics.Options{Only: []string{"ieb"}, Set: set})
	testkit.Must(t, err)
}

// System returns a warehouse that has Banks and a Run.
func System(t testing.TB, banks, months int, set ...string) *store.Warehouse {
	t.Helper()
	w := testkit.Warehouse(t)
	Banks(banks, months).Into(t, w)
	Run(t, w, set...)
	return w
}

// Demo returns the demo's warehouse with a run. One of its settings names banks.
func Demo(t testing.TB) *store.Warehouse {
	t.Helper()
	w, settingsFile := demotest.Warehouse(t)
	_, err := analytics.Run(t.Context(), w, analytics.Options{SettingsFile: settingsFile, Set: []string{"ieb.reference_banks=['B01', 'B02']"}})
	testkit.Must(t, err)
	return w
}

// Unzipped returns all the XML of a workbook.
func Unzipped(t testing.TB, workbook []byte) string {
	archive, err := zip.NewReader(bytes.NewReader(workbook), int64(len(workbook)))
	testkit.Must(t, err)
	var all strings.Builder
	for _, member := range archive.File {
		content, err := member.Open()
		testkit.Must(t, err)
		_, err = io.Copy(&all, content)
		testkit.Must(t, err)
	}
	return all.String()
}
