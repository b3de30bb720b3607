package liquidity_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/testkit"
)

// roughSystem has banks on any calendar, with figures that go missing, vanish, turn negative and jump by many powers of ten.
func roughSystem(random *rand.Rand) *testkit.Load {
	load := new(testkit.Load)
	for bank := range 25 {
		step, trouble := []int{1, 7, 7, 14, 30, 91}[random.IntN(6)], random.Float64()*random.Float64()*0.3
		items := []catalog.Item{catalog.DemandDeposits, catalog.TimeDeposits, catalog.LiquidAssets, catalog.CallableLiabilities, catalog.Deposits, catalog.DepositVaR}
		items = items[random.IntN(2) : 4+random.IntN(3)]
		for period := range 1 + random.IntN(110) {
			figures := testkit.Items{}
			for _, item := range items {
				if figures[item] = math.Exp(0.1 * random.NormFloat64()); random.Float64() < trouble {
					figures[item] = []float64{0, -1, 1, 1e-12, 1e18, math.NaN()}[random.IntN(6)]
				}
				if math.IsNaN(figures[item]) {
					delete(figures, item)
				}
			}
			if len(figures) > 0 && random.Float64() > trouble {
				load.Put(fmt.Sprint("B", bank), calendar.New(2024, 12, 31-step*period), figures)
			}
		}
	}
	return load
}

func TestRoughDataGiveValuesOrReasons(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, settings := range []string{
		"min_obs=1", "density=gamma variables=levels min_obs=20 ma=1", "density=normal conditional=true diff=1 horizon=13 min_obs=9",
		"frequency=weekly seasonal_diff=1 seasonal_ma=1 season=2 arch=2 garch=2 min_obs=9",
	} {
		expect(t, run(t, warehouse(t, roughSystem(random)), append(strings.Fields(settings), "draws=200")...), map[string]string{
			"SELECT count(*) FROM latest_indicators WHERE value IS NULL AND (note IS NULL OR note LIKE '%finite%')": "0",
			"SELECT count(*) FROM latest_indicators WHERE indicator = 'deposit_var' AND value < 0":                  "0",
			`SELECT (SELECT value FROM latest_indicators WHERE indicator = 'liquidity_pool_99')
				<= (SELECT value FROM latest_indicators WHERE indicator = 'liquidity_individual_99')`: "1",
		})
	}
}
