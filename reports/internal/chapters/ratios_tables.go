package chapters

import (
	"slices"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/reports/internal/doc"
)

// camel groups the ratios as supervisors do.
var camel = []struct {
	group  string
	ratios []string
}{
	{"capital", []string{"capital_adequacy", "equity_to_assets", "leverage", "net_npl_to_equity"}},
	{"assets", []string{"npl_ratio", "provision_coverage", "foreclosed_to_assets", "loans_to_assets"}},
	{"management", []string{"cost_to_income", "admin_to_assets"}},
	{"earnings", []string{"roa", "roe"}},
	{"liquidity", []string{"cash_to_deposits", "cash_to_demand_deposits", "liquid_to_assets", "liquidity_index", "liability_duration"}},
	{"funding", []string{"fx_loan_share", "fx_deposit_share", "interbank_to_equity", "foreign_to_assets"}},
}

// ratiosDate returns the last date on which the system has any ratio.
func (e *edition) ratiosDate() calendar.Date {
	var date calendar.Date
	for _, group := range camel {
		for _, name := range group.ratios {
			date = max(date, e.series(name, system).last().Date)
		}
	}
	return date
}

func (e *edition) systemRatios(date calendar.Date) doc.Table {
	if date == "" {
		return doc.Table{}
	}
	yearAgo, quarterAgo := date.MonthEnd(-12), date.MonthEnd(-3)
	t := doc.Table{
		Subtitle: e.Say("ratios.system.subtitle"),
		Columns: []string{
			e.Say("column.ratio"), e.ShortMonth(yearAgo), e.ShortMonth(quarterAgo), e.ShortMonth(date), e.Say("ratios.system.change"),
			e.Say("ratios.system.low"), e.Say("ratios.system.median"), e.Say("ratios.system.high"),
		},
		Groups: []doc.Group{{Title: e.name(system), First: 1, Last: 4}, {Title: e.Say("ratios.system.banks", args{"month": e.ShortMonth(date)}), First: 5, Last: 7}},
	}
	var compared, worse int
	for _, group := range camel {
		t.Rows = append(t.Rows, doc.Row{Style: doc.Subhead, Cells: []doc.Cell{doc.Text(e.Say("ratios.group." + group.group))}})
		for _, name := range group.ratios {
			s, f := e.series(name, system), formatOf(name)
			now, before := s.in(date), s.in(yearAgo)
			if !doc.Known(now) {
				continue
			}
			if way := direction(now, before, f); way != "level" {
				compared++
				if e.worsened(name, way) {
					worse++
				}
			}
			t.Rows = append(t.Rows, doc.Cells(append([]doc.Cell{
				doc.Text(e.label(name)), doc.Value(before, f), doc.Value(s.in(quarterAgo), f), doc.Value(now, f), doc.Value(change(now, before, f), f.Change()),
			}, quartiles(e.across(name, catalog.Bank, date), f)...)...))
		}
	}
	t.Title, t.Note = e.Say("ratios.system.untitled", args{"month": e.Month(date)}), paragraph(e.Say("ratios.system.note"), e.flowNote()).Text
	if compared > 2 {
		t.Title = e.SayN("ratios.system.title", worse, args{"all": e.Number(float64(compared), doc.Count)})
	}
	return t
}

// quartiles returns no cells for fewer than three banks.
func quartiles(banks readings, f doc.Format) []doc.Cell {
	if len(banks) < 3 {
		return nil
	}
	var sorted []float64
	for _, bank := range banks.ascending() {
		sorted = append(sorted, bank.Value)
	}
	return []doc.Cell{doc.Value(quantile(sorted, 0.25), f), doc.Value(quantile(sorted, 0.5), f), doc.Value(quantile(sorted, 0.75), f)}
}

func (e *edition) bankRatios(date calendar.Date) doc.Table {
	t := doc.Table{
		Subtitle: e.Say("ratios.banks.subtitle", args{"month": e.Month(date)}), Columns: []string{e.Say("column.bank")},
		Note: paragraph(e.Say("ratios.banks.note"), e.flowNote()).Text, Limit: heatRows,
	}
	names := []string{"asset_share", "equity_to_assets", "capital_adequacy", "npl_ratio", "provision_coverage", "cost_to_income", "roa", "cash_to_deposits", "liquidity_index"}
	// Bare balance sheets leave room for leverage.
	if !doc.Known(e.series("npl_ratio", system).in(date)) {
		names = slices.Insert(names, 2, "leverage")
	}
	whole := doc.Row{Style: doc.Total, Cells: []doc.Cell{doc.Text(e.name(system))}}
	var valueOf []func(entity) float64
	var banks []entity
	for _, name := range names {
		values := e.across(name, catalog.Bank, date)
		valueOf, banks = append(valueOf, values.index()), append(banks, values.entities()...)
		t.Columns = append(t.Columns, e.Say("ratios.column."+name))
		total := e.series(name, system).in(date)
		if name == "asset_share" && len(values) > 0 {
			total = 1
		}
		whole.Cells = append(whole.Cells, doc.Value(total, formatOf(name)))
	}
	slices.SortFunc(banks, e.compare)
	t.Rows = []doc.Row{whole}
	var breaching int
	for _, bank := range slices.Compact(banks) {
		row := doc.Cells(doc.Text(e.name(bank)))
		for i, name := range names {
			row.Cells = append(row.Cells, doc.Value(valueOf[i](bank), formatOf(name)).Alerting(e.rule(name).Fires(valueOf[i](bank))))
		}
		if t.Rows = append(t.Rows, row); slices.ContainsFunc(row.Cells, func(c doc.Cell) bool { return c.Alert }) {
			breaching++
		}
	}
	if len(banks) == 0 {
		return doc.Table{}
	}
	t.Title = e.SayN("ratios.banks.title", breaching)
	return t
}
