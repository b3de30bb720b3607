package analytics

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"atalaya/internal/catalog"
	"atalaya/internal/result"
	"atalaya/internal/settings"
	"atalaya/internal/testkit"
)

func TestARunIsNamedForItsLastStatement(t *testing.T) {
	w := testkit.Warehouse(t)
	period := func(options Options) string {
		summary, err := Run(t.Context(), w, options)
		if err != nil {
			return err.Error()
		}
		return summary.Period
	}
	check := func(options Options, want string) {
		t.Helper()
		if got := period(options); !strings.Contains(got, want) {
			t.Errorf("with %+v: %s, want %s", options, got, want)
		}
	}
	new(testkit.Load).Put(catalog.Economy, "2026-01-15", testkit.Items{catalog.RepoRate: 0.05}).Into(t, w)
	check(Options{}, "load some statements first")
	new(testkit.Load).Put("A", "2025-03-03", testkit.Items{catalog.SharePrice: 9}).Into(t, w)
	check(Options{}, "2025-03-03")
	new(testkit.Load).Put("A", "2024-12-31", testkit.Items{catalog.TotalAssets: 9, catalog.Equity: 1}).Into(t, w)
	check(Options{}, "2024-12-31")
	check(Options{Period: "2025Q1"}, "2025-03-31")
	check(Options{Period: "2020"}, "choose a later --period")
	check(Options{AsOf: "2020-01-01"}, "no load has a vintage")
}

func TestOnlyRunsWhatItsAnalysesUseAndStoresWhyOneIsSkipped(t *testing.T) {
	w := testkit.Warehouse(t)
	new(testkit.Load).Put("A", "2024-12-31", testkit.Items{catalog.TotalAssets: 9, catalog.Equity: 1}).Into(t, w)
	_, err := Run(t.Context(), w, Options{Only: []string{"ieb"}})
	testkit.Must(t, err)
	want := []string{"ieb|it needs gross_loans and deposits of banks", "ratios|NULL"}
	if diff := cmp.Diff(want, testkit.Rows(t, w, "SELECT analysis, reason FROM analyses ORDER BY 1")); diff != "" {
		t.Error(diff)
	}
}

func TestARunStoresItsFullSettingsAndTheirFiles(t *testing.T) {
	w, dir := testkit.Warehouse(t), t.TempDir()
	new(testkit.Load).Put("A", "2024-12-31", testkit.Items{catalog.TotalAssets: 9, catalog.Equity: 1}).Into(t, w)
	for name, text := range map[string]string{
		"atalaya.toml": "seed = 5\n[bulletin.commentary]\nieb = 'ieb.txt'\n[[source]]\npath = 'secret folder'",
		"ieb.txt":      "Estable\r\n",
	} {
		testkit.Must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
	}
	_, err := Run(t.Context(), w, Options{SettingsFile: filepath.Join(dir, "atalaya.toml"), Set: []string{"ieb.reference_count=2"}, Label: "Q4"})
	testkit.Must(t, err)
	run, err := w.Internal().FindRun(t.Context(), "Q4")
	testkit.Must(t, err)
	if run.Seed != 5 || string(run.Files["commentary.ieb"]) != "Estable\n" || strings.Contains(run.Settings, "secret") ||
		!strings.Contains(run.Settings, "reference_count = 2") || !strings.Contains(run.Settings, "time_deposit_months = 3") {
		t.Errorf("the run is %+v", run)
	}
}

func TestEveryAnalysisIsFullyDeclared(t *testing.T) {
	p := defaultPlan()
	stored, err := settings.Encode(p.sections()...)
	testkit.Must(t, err)
	if _, err := storedPlan(stored); err != nil {
		t.Errorf("the defaults do not read back: %v", err)
	}
	for _, entry := range settings.Describe(p.sections()...) {
		if entry.Doc == "" {
			t.Errorf("the setting %s has no description", entry.Key())
		}
	}
	keys := settings.Keys(p.sections()...)
	var indicators []string
	for i, a := range p.analyses {
		for _, used := range a.Uses() {
			if !slices.Contains(p.names()[:i], used) {
				t.Errorf("%s uses %s, which does not come before it", a.Name, used)
			}
		}
		for _, indicator := range a.Indicators {
			if slices.Contains(indicators, indicator.Name) || indicator.Definition == "" || indicator.Unit == "" || indicator.Riskier == "" {
				t.Errorf("%s is declared twice, or in part", indicator.Name)
			}
			indicators = append(indicators, indicator.Name)
		}
		for _, indicator := range a.Indicators {
			for _, entity := range []string{"A", catalog.System} {
				checkDerivation(t, indicator.Name, a.Derive(result.Key{Indicator: indicator.Name, Entity: entity, Date: "2024-12-31"}), keys, indicators)
			}
		}
	}
}

func checkDerivation(t *testing.T, name string, d result.Derivation, keys, indicators []string) {
	t.Helper()
	if d.Formula == "" {
		t.Errorf("%s has no formula", name)
	}
	for _, key := range d.Settings {
		if !slices.ContainsFunc(keys, func(k string) bool { return k == key || strings.HasPrefix(k, key+".") }) {
			t.Errorf("%s cites the unknown setting %s", name, key)
		}
	}
	for _, input := range d.Inputs {
		if _, isItem := catalog.ItemNamed(input.Item); !isItem && !slices.Contains(indicators, input.Indicator) {
			t.Errorf("%s cites the unknown input %+v", name, input)
		}
	}
}

func TestUsesCoversSettingsOtherThanTheDefaults(t *testing.T) {
	if got := Internal().Uses("provisions"); !slices.Equal(got, []string{"probit", "merton"}) || Internal().Uses("none") != nil {
		t.Error(got)
	}
}
