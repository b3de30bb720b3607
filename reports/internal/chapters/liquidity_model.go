package chapters

import (
	"maps"
	"slices"
	"strconv"

	"atalaya/reports/internal/doc"
)

// liquidityMethods are the ways in which a bank's deposit VaR may have been obtained.
var liquidityMethods = []string{"garch", "short_history", "failed_fit", "loaded"}

// modelBlocks returns a paragraph and a table that let the reader judge the deposit VaR.
func (r *liquidityRun) modelBlocks() []doc.Block {
	var banks []entity
	for _, bank := range slices.SortedFunc(maps.Keys(r.varModel), r.compare) {
		if r.varModel[bank]["current"] == 1 {
			banks = append(banks, bank)
		}
	}
	tests := r.terms("liquidity_kupiec")
	sentences := []string{r.Say("liquidity.model.what", args{"span": r.span(banks), "rate": r.Exact(r.expectedRate(), liquidityShare)})}
	for _, method := range liquidityMethods {
		if n := r.varModel.count("n_" + method); n > 0 {
			sentences = append(sentences, r.SayN("liquidity.model.method."+method, n, args{"least": r.Number(float64(r.options.MinObs), doc.Count)}))
		}
	}
	if tests.count("n_banks") > 0 {
		sentences = append(sentences, r.Say("liquidity.model.exceeded", args{"rate": r.Number(tests.value(system, "rate"), liquidityShare)}),
			r.SayN("liquidity.model.too_often", tests.count("n_too_often")))
	}
	if n := tests.count("n_too_rarely"); n > 0 {
		sentences = append(sentences, r.SayN("liquidity.model.too_rarely", n))
	}
	return []doc.Block{paragraph(sentences...), r.kupiecTable(banks, tests)}
}

func (r *liquidityRun) expectedRate() float64 { return doc.Percent(6).Round(1 - r.options.VaRLevel) }

// span words the horizon: "four weeks", if the banks share a frequency.
func (r *liquidityRun) span(banks []entity) string {
	unit := "mixed"
	perYear := map[float64]bool{}
	for _, bank := range banks {
		perYear[r.varModel[bank]["periods_per_year"]] = true
	}
	if len(perYear) == 1 {
		unit = strconv.Itoa(int(r.varModel[banks[0]]["periods_per_year"]))
	}
	return r.SayN("liquidity.span."+unit, r.options.Horizon)
}

// kupiecTable lists first the banks whose VaR is too low, then those whose VaR is too high.
func (r *liquidityRun) kupiecTable(banks []entity, tests terms) doc.Table {
	table := doc.Table{
		Title:    r.SayN("liquidity.kupiec.title", tests.count("n_too_often")+tests.count("n_too_rarely")),
		Subtitle: r.Say("liquidity.kupiec.subtitle", args{"rate": r.Exact(r.expectedRate(), liquidityShare)}),
		Note:     r.Say("liquidity.kupiec.note"), Limit: liquidityRows,
		Columns: []string{
			r.Say("column.bank"), r.Say("liquidity.kupiec.model"), r.Say("liquidity.kupiec.periods"), r.Say("liquidity.kupiec.exceeded"),
			r.Say("liquidity.kupiec.rate"), r.Say("liquidity.kupiec.p_value"), r.Say("liquidity.kupiec.reading"),
		},
	}
	for _, verdict := range []struct {
		sign float64
		key  string
	}{{1, "low"}, {-1, "high"}, {0, "fine"}} {
		for _, bank := range banks {
			if tests.value(bank, "verdict") != verdict.sign {
				continue
			}
			method := liquidityMethods[max(0, slices.IndexFunc(liquidityMethods, func(m string) bool { return r.varModel[bank][m] == 1 }))]
			table.Rows = append(table.Rows, doc.Cells(doc.Text(r.name(bank)), doc.Text(r.Say("liquidity.kupiec.method."+method)),
				doc.Value(tests.value(bank, "n_obs"), doc.Count), doc.Value(tests.value(bank, "exceedances"), doc.Count),
				doc.Value(tests.value(bank, "rate"), liquidityShare).Alerting(verdict.sign > 0), doc.Value(tests.value(bank, "p_value"), doc.Number(3)),
				doc.Text(r.Say("liquidity.kupiec.verdict."+verdict.key))))
		}
	}
	return table
}
