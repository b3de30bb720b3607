package chapters

import (
	"cmp"
	"maps"
	"slices"

	"atalaya/internal/catalog"
	"atalaya/reports/internal/doc"
)

// liquidityRows is the most banks that a table of this chapter prints.
const liquidityRows = 20

// shortfallTable is the paper's table 4.3.
func (r *liquidityRun) shortfallTable() doc.Table {
	column := func(indicator string) func(entity) float64 { return r.across(indicator, catalog.Bank, r.date).index() }
	table := doc.Table{
		Subtitle: r.Say("liquidity.shortfalls.subtitle", args{"day": r.Day(r.date)}), Limit: liquidityRows,
		Columns: []string{r.Say("column.bank"), r.Say("liquidity.shortfalls.held"), r.Say("liquidity.shortfalls.now")},
		Groups:  []doc.Group{{Title: r.Say("liquidity.shortfalls.today"), First: 1, Last: 2}, {Title: r.Say("liquidity.shortfalls.simulated"), First: 3, Last: 5}},
	}
	var shortfalls []func(entity) float64
	for _, level := range liquidityLevels {
		table.Columns = append(table.Columns, r.Exact(level.p, liquidityShare))
		shortfalls = append(shortfalls, column("liquidity_shortfall_"+level.suffix))
	}
	table.Columns = append(table.Columns, r.Say("liquidity.shortfalls.probability"))
	worst, probability := shortfalls[len(shortfalls)-1], column("breach_probability")
	shortfall := func(v float64) doc.Cell { return doc.Value(v, liquidityShare).Alerting(liquidityShare.Round(v) > 0) }
	var needy int
	for _, bank := range r.tableOrder(worst) {
		row := doc.Cells(doc.Text(r.name(bank.Entity)), doc.Value(r.pool.value(bank.Entity, "held"), liquidityShare), shortfall(bank.Value))
		for _, at := range shortfalls {
			row.Cells = append(row.Cells, shortfall(at(bank.Entity)))
		}
		row.Cells = append(row.Cells, doc.Value(probability(bank.Entity), liquidityShare))
		if table.Rows = append(table.Rows, row); liquidityShare.Round(worst(bank.Entity)) > 0 {
			needy++
		}
	}
	table.Title = r.SayN("liquidity.shortfalls.title", needy, args{"level": r.Exact(0.99, liquidityShare)})
	if r.pool.count("n_banks") == 0 {
		table.Title = r.SayN("liquidity.chart.banks", len(r.short))
	}
	table.Note = r.shortfallNote()
	return table
}

// tableOrder puts first the largest banks, which are those printed, and orders each part by its worst shortfall.
func (r *liquidityRun) tableOrder(worst func(entity) float64) readings {
	later := map[entity]int{}
	for _, bank := range r.today {
		later[bank.Entity] = 1
	}
	for _, bank := range r.largest(r.today.entities(), liquidityRows) {
		later[bank] = 0
	}
	return slices.SortedStableFunc(slices.Values(r.today), func(a, b reading) int {
		return cmp.Or(cmp.Compare(later[a.Entity], later[b.Entity]), cmp.Compare(worst(b.Entity), worst(a.Entity)))
	})
}

func (r *liquidityRun) shortfallNote() string {
	sentences := []string{r.Say("liquidity.shortfalls.note")}
	if r.options.Conditional {
		sentences = append(sentences, r.Say("liquidity.shortfalls.conditional"))
	}
	if n := r.terms("liquidity_density").count("n_rejected"); n > 0 {
		sentences = append(sentences, r.SayN("liquidity.shortfalls.rejected", n))
	}
	if sentences = append(sentences, r.leftOut()); len(r.today) > liquidityRows {
		sentences = append(sentences, r.Say("liquidity.shortfalls.largest"))
	}
	return paragraph(sentences...).Text
}

// leftOut names, by cause, the banks that report but have no shortfall.
func (r *liquidityRun) leftOut() string {
	var sentences []string
	for _, cause := range []string{"no_var", "short_history", "no_balances", "no_liabilities", "no_density"} {
		var banks []entity
		for _, bank := range slices.SortedFunc(maps.Keys(r.pool), r.compare) {
			if r.pool[bank][cause] == 1 {
				banks = append(banks, bank)
			}
		}
		if len(banks) > 0 {
			sentences = append(sentences, r.Say("liquidity.left_out."+cause, args{"banks": r.Some(r.names(banks), 3)}))
		}
	}
	return paragraph(sentences...).Text
}

func (r *liquidityRun) otherMeasure() string {
	if r.options.PoolCorrelation == "levels" {
		return "changes"
	}
	return "levels"
}

func (r *liquidityRun) conductParagraph() doc.Block {
	median := func(measure string) string {
		return r.Number(r.pool.value(system, "median_correlation_"+measure), doc.Number(2))
	}
	if r.pool.count("n_banks") < 2 {
		return nil
	}
	sentences := []string{r.Say("liquidity.conduct.why")}
	if doc.Known(r.pool.value(system, "median_correlation_levels") + r.pool.value(system, "median_correlation_changes")) {
		sentences = append(sentences, r.Say("liquidity.conduct.medians", args{"levels": median("levels"), "changes": median("changes")}))
	}
	return paragraph(append(sentences, r.Say("liquidity.conduct.chosen."+r.options.PoolCorrelation))...)
}

// poolTable is the paper's table 5.1, with the amounts of money beside it.
func (r *liquidityRun) poolTable() doc.Block {
	if r.pool.count("n_banks") == 0 {
		return nil
	}
	table := doc.Table{
		Title: r.Say("liquidity.pooled.no_saving"), Subtitle: r.Say("liquidity.pooled.subtitle", args{"day": r.Day(r.date)}),
		Columns: []string{
			r.Say("liquidity.pooled.level"), r.Say("liquidity.pooled.held_as"),
			r.Say("liquidity.pooled.extra"), r.Say("liquidity.pooled.total"), r.Say("liquidity.pooled.money"),
		},
		Groups: []doc.Group{{Title: r.Say("liquidity.pooled.shares"), First: 2, Last: 3}},
		Note:   r.SayN("liquidity.pooled.note", r.pool.count("n_banks"), args{"held": r.Number(r.pool.value(system, "held"), liquidityNeed)}),
	}
	for _, level := range liquidityLevels {
		for _, row := range [][2]string{
			{"individual_", r.Say("liquidity.pooled.individual")}, {"pool_", r.Say("liquidity.pooled.pool")},
			{"other_pool_", r.Say("liquidity.pooled.other." + r.otherMeasure())},
		} {
			name := row[0] + level.suffix
			table.Rows = append(table.Rows, doc.Cells(doc.Text(r.Exact(level.p, liquidityShare)), doc.Text(row[1]),
				doc.Value(r.need(name), liquidityNeed), doc.Value(r.need(name+"_total"), liquidityNeed), doc.Value(r.need(name+"_money"), doc.Money)))
		}
	}
	for _, level := range liquidityLevels[1:] {
		if saving := r.pool.value(system, "saving_"+level.suffix); doc.Percent(0).Round(saving) > 0 {
			table.Title = r.Say("liquidity.pooled.saving", args{"saving": r.Number(saving, doc.Percent(0)), "level": r.Exact(level.p, liquidityShare)})
			break
		}
	}
	return table
}

func (r *liquidityRun) conductChart() doc.Chart {
	conduct, f := r.terms("liquidity_conduct"), doc.Number(2)
	matrix := r.matrix(conduct, slices.SortedFunc(maps.Keys(conduct), r.compare))
	title := r.Say("liquidity.conduct.assumed")
	if median := r.pool.value(system, "median_correlation_"+r.options.PoolCorrelation); doc.Known(median) {
		title = r.Say("liquidity.conduct.title", args{"median": r.Number(median, f)})
	}
	var notes []string
	if n := r.pool.count("n_adjusted"); n > 0 {
		notes = append(notes, r.SayN("liquidity.conduct.adjusted", n))
	}
	if n := r.pool.count("n_unmeasured"); n > 0 {
		notes = append(notes, r.SayN("liquidity.conduct.unmeasured", n))
	}
	if largest := r.pool.value(system, "repair_largest"); f.Round(largest) > 0 {
		notes = append(notes, r.Say("liquidity.conduct.repaired", args{"largest": r.Number(largest, f)}))
	}
	if n := r.pool.count("n_matrix"); n < r.pool.count("n_banks") {
		notes = append(notes, r.Say("liquidity.conduct.partial", args{"banks": r.Number(float64(n), doc.Count)}))
	}
	return doc.Chart{Title: title, Subtitle: r.Say("liquidity.conduct.subtitle." + r.options.PoolCorrelation), Note: paragraph(notes...).Text, Plot: matrix}
}
