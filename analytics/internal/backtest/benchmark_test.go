package backtest

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"atalaya/analytics/internal/analysis"
	"atalaya/internal/result"
	"atalaya/internal/settings"
	"atalaya/internal/testkit"
)

// BenchmarkNational tests one indicator on 5,000 synthetic banks x 100 quarters, with 1,000 resamples.
func BenchmarkNational(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	banks, npl, equity := make(analysis.Banks, 5000), make([]history, 5000), make([]history, 5000)
	for bank := range banks {
		banks[bank].Code = fmt.Sprintf("B%04d", bank)
		weakness := random.NormFloat64()
		for month := 12 * 2000; month < 12*2025; month += 3 {
			weakness = 0.9*weakness + 0.44*random.NormFloat64()
			npl[bank] = append(npl[bank], reading{month, 0.04 + 0.02*weakness})
			equity[bank] = append(equity[bank], reading{month, 0.1 - 0.01*weakness + 0.02*random.NormFloat64()})
		}
	}
	s := Settings{NPLThreshold: 0.08, Lead: 12, Resamples: 1000, MinEvents: 5}
	rule := settings.Rule{Indicator: "equity_to_assets", When: settings.Below, Threshold: 0.05}
	for b.Loop() {
		t := trial{Settings: s, outcome: fragileOutcome(npl, s), rule: rule, banks: banks, histories: equity, out: result.NewTable(nil)}
		testkit.Must(b, t.run(b.Context(), 1))
	}
}
