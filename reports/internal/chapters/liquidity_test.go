package chapters_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"atalaya/analytics"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/testkit"
	"atalaya/reports/internal/chapters"
)

// liquidityBank adds months of deposits that swing by 5%, and balances if the index is positive.
func liquidityBank(load *testkit.Load, code string, months int, size, index float64) *testkit.Load {
	for i := range months {
		deposits := size * (1 + 0.05*math.Sin(float64(i*i*len(code))))
		items := testkit.Items{catalog.DemandDeposits: deposits}
		if index > 0 {
			items[catalog.LiquidAssets], items[catalog.CallableLiabilities] = index*deposits, deposits
		}
		load.Put(code, calendar.EndOfMonth(2024, 12-i), items)
	}
	return load
}

func TestLiquidityChapterSaysWhatTheDataAllow(t *testing.T) {
	constant, supplied := new(testkit.Load), new(testkit.Load)
	for month := range 12 {
		constant.Put("Alpha", calendar.EndOfMonth(2024, month+1), testkit.Items{catalog.TimeDeposits: 5})
	}
	supplied.Put("Alpha", "2024-12-31", testkit.Items{catalog.DepositVaR: 0.1, catalog.LiquidAssets: 15, catalog.CallableLiabilities: 100})
	mixed := liquidityBank(liquidityBank(new(testkit.Load), "Alpha", 24, 9e9, 0.02), "Beta", 24, 3e9, 0.03)
	liquidityBank(liquidityBank(mixed, "Newcomer", 3, 1e9, 0.5), "Silent", 24, 1e9, 0)
	for name, c := range map[string]struct {
		load *testkit.Load
		want []string
	}{
		"constant":      {constant, []string{"Needs a bank whose deposits move enough"}},
		"deposits only": {liquidityBank(new(testkit.Load), "Alpha", 24, 1e9, 0), []string{"Only the value at risk", "One bank’s history is too short for GARCH"}},
		"one date":      {supplied, []string{"One bank is below its liquidity floor", "supplied, not estimated", "Too short a history to simulate: Alpha.", "iquidity 5.0\u00A0pp below its floor"}},
		"liquid":        {liquidityBank(new(testkit.Load), "Alpha", 24, 1e9, 0.9), []string{"no bank would need extra", "No bank was below its floor"}},
		"short": {mixed, []string{
			"on their own, or", "Two banks were below their floors", "Alpha accounts for", "billion", "over a month",
			"for lack of a deposit VaR: Newcomer.", "not reported: Silent.", "Conduct matrix", "errs on the high side", "No light",
		}},
	} {
		w := testkit.Warehouse(t)
		c.load.Into(t, w)
		_, err := analytics.Run(t.Context(), w, analytics.Options{Only: []string{"liquidity"}, Set: []string{"liquidity.draws=1000"}})
		testkit.Must(t, err)
		run, err := w.Internal().FindRun(t.Context(), "")
		testkit.Must(t, err)
		text := func(language string, anonymous bool) string {
			bulletin, err := chapters.Compose(t.Context(), w, run, language, anonymous)
			testkit.Must(t, err)
			return fmt.Sprint(bulletin.Document.Summary, bulletin.Document.Omitted, bulletin.Document.Sections[0])
		}
		english := text("en", false)
		for _, want := range c.want {
			if !strings.Contains(english, want) {
				t.Errorf("%s: the chapter lacks %q", name, want)
			}
		}
		anonymous := text("es", true)
		for _, secret := range []string{"Alpha", "Beta", "Newcomer", "Silent", "millones"} {
			if strings.Contains(anonymous, secret) {
				t.Errorf("%s: the anonymised chapter has %q", name, secret)
			}
		}
	}
}
