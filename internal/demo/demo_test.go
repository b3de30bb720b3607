package demo

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"atalaya/internal/catalog"
	"atalaya/internal/testkit"
)

func TestTheFilesAreTheSameEachTime(t *testing.T) {
	first, err := generate()
	testkit.Must(t, err)
	second, _ := generate()
	if !reflect.DeepEqual(first, second) {
		t.Error("two simulations differ")
	}
}

func TestTheBooksAddUp(t *testing.T) {
	for _, b := range simulate().banks {
		for _, s := range b.statements {
			if b.code == restatingBank && s.date >= misreportedFrom {
				s = s.flattered()
			}
			x := s.items
			if x[catalog.TotalAssets] != x[catalog.TotalLiabilities]+x[catalog.Equity] ||
				x[catalog.GrossLoans] != x[catalog.CommercialLoans]+x[catalog.ConsumerLoans]+x[catalog.MortgageLoans] ||
				x[catalog.Deposits] != x[catalog.DemandDeposits]+x[catalog.SavingsDeposits]+x[catalog.TimeDeposits] {
				t.Fatalf("%s on %s: %v", b.code, s.date, x)
			}
		}
	}
}

func TestTheStoryHolds(t *testing.T) {
	e := simulate()
	failing := e.bank(failingBank).statements
	if yearBefore := failing[len(failing)-13].items; yearBefore[catalog.Equity] <= 0 || yearBefore[catalog.NetIncome] >= 0 {
		t.Error("a year before it fails, the bank should be solvent and losing money")
	}
	if last := failing[len(failing)-1]; last.date != "2020-02-29" || last.items[catalog.Equity] > 0 {
		t.Errorf("its last statement, of %s, should show it insolvent", last.date)
	}
	var weak []string
	for _, b := range e.banks {
		s := b.statements[len(b.statements)-1]
		if x := s.items; s.date == lastMonth && (x[catalog.NPL] > 0.08*x[catalog.GrossLoans] || x[catalog.Cash] < 0.05*x[catalog.Deposits]) {
			weak = append(weak, b.code)
		}
	}
	if !slices.Equal(weak, []string{restatingBank, illiquidBank}) {
		t.Errorf("the banks to watch at the end are %v", weak)
	}
}

func TestWriteOverwritesNothing(t *testing.T) {
	for _, name := range []string{SettingsName, WarehouseName, BulletinName, noticeName} {
		dir := t.TempDir()
		testkit.Must(t, os.WriteFile(filepath.Join(dir, name), []byte("mine"), 0o666))
		_, err := Write(dir)
		if entries, _ := os.ReadDir(dir); err == nil || !strings.Contains(err.Error(), name) || len(entries) != 1 {
			t.Errorf("beside a user's %s: error %v, and %d files", name, err, len(entries))
		}
	}

	dir := t.TempDir()
	_, err := Write(dir)
	testkit.Must(t, err)
	path := filepath.Join(dir, SettingsName)
	testkit.Must(t, os.WriteFile(path, []byte("mine"), 0o666))
	edited, err := Write(dir)
	if content, _ := os.ReadFile(path); err != nil || !slices.Equal(edited, []string{path}) || string(content) != "mine" {
		t.Errorf("the second time: edited %v, error %v", edited, err)
	}
}
