package demo_test

import (
	"math"
	"slices"
	"testing"

	"atalaya/analytics"
	"atalaya/internal/catalog"
	"atalaya/internal/demo/demotest"
	"atalaya/internal/testkit"
)

func TestTheMarketAnalysesRecoverWhatWasSimulated(t *testing.T) {
	w, settingsFile := demotest.Warehouse(t)
	_, err := analytics.Run(t.Context(), w, analytics.Options{SettingsFile: settingsFile, Only: []string{"iis", "credit_var"}})
	testkit.Must(t, err)

	// The true values are those of listedBanks in calm years, and of counterparties.
	for entity, volatility := range map[string]float64{"B01": 0.026, "B03": 0.030, "C01": 0.020, "C07": 0.026} {
		got := testkit.Number(t, w, "SELECT avg(value) FROM indicators WHERE (indicator, entity) = ('asset_vol', ?) AND date >= '2023'", entity)
		if !testkit.Near(got, volatility, 0.1) {
			t.Errorf("the assets of %s have a volatility of %v, simulated as %v", entity, got, volatility)
		}
	}
	if got := testkit.Indicator(t, w, "dd", "B09", "2019-03-15"); got > 2 {
		t.Errorf("a year before it fails, the bank is %v deviations from default", got)
	}
	for query, want := range map[string][]string{
		"SELECT entity FROM indicators WHERE (indicator, date) = ('dd', '2025-12-31') AND value < 2 ORDER BY 1": {"B07", "C07"},
		"SELECT entity FROM indicators WHERE indicator = 'rating_breach' AND value = 1":                         {"C07"},
		"SELECT value FROM indicators WHERE (indicator, date) = ('dd_banks', '2025-12-31')":                     {"5"},
		"SELECT value FROM indicators WHERE (indicator, entity, date) = ('iis_episode', 'B09', '2020-02-29')":   {"1"},
	} {
		if got := testkit.Rows(t, w, query); !slices.Equal(got, want) {
			t.Errorf("%s gives %v, want %v", query, got, want)
		}
	}

	// Two-equation distances move with squared returns, so it takes the iterative ones to show the correlation of assets.
	set := []string{"merton.method=iterative", "merton.frequency=monthly"}
	_, err = analytics.Run(t.Context(), w, analytics.Options{SettingsFile: settingsFile, Only: []string{"credit_var"}, Set: set})
	testkit.Must(t, err)
	if got := testkit.Estimate(t, w, "credit_var", catalog.System, "correlation"); math.Abs(got-0.5) > 0.15 {
		t.Errorf("the counterparties' correlation is %v, simulated as 0.5", got)
	}
}
