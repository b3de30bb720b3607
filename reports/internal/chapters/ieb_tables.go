package chapters

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

// heatRows is the most banks that a table of a chapter prints.
const heatRows = 30

func (e *edition) iebHeatMap(level, moves standing, scores []ratioScore) doc.Table {
	date, shade := level.now.Date, func(score float64) float64 { return max((score-1)/5, 0.001) }
	t := doc.Table{
		Title:    strings.TrimSuffix(e.breaches(level), "."),
		Subtitle: e.Say("ieb.heat.subtitle", args{"month": e.Month(date)}),
		Columns:  []string{e.Say("column.bank"), e.Say("ieb.heat.level"), e.Say("ieb.heat.change")},
		Groups:   []doc.Group{{Title: e.Say("ieb.heat.index"), First: 1, Last: 2}, {Title: e.Say("ieb.heat.scores"), First: 3, Last: 2 + len(scores)}},
		Limit:    heatRows, Upright: true,
	}
	for score := 1.0; score <= 6; score++ {
		t.Key = append(t.Key, doc.Swatch{Label: e.Say("ieb.heat.key." + strconv.Itoa(int(score))), Shade: shade(score)})
	}
	changeOf := e.across("ieb_change", catalog.Bank, date).index()
	whole := doc.Row{Style: doc.Total, Cells: []doc.Cell{
		doc.Text(e.name(system)), doc.Value(level.now.Value, scoreFormat), doc.Value(moves.history.in(date), scoreFormat),
	}}
	var scoreOf []func(entity) float64
	for _, s := range scores {
		t.Columns = append(t.Columns, e.label(s.ratio))
		whole.Cells = append(whole.Cells, doc.Value(s.now, doc.Number(1)).Shaded(shade(s.now)))
		scoreOf = append(scoreOf, e.across("ieb_level."+s.ratio, catalog.Bank, date).index())
	}
	t.Rows = append(t.Rows, whole)
	for _, bank := range level.banks.descending() {
		moved := changeOf(bank.Entity)
		row := doc.Cells(doc.Text(e.name(bank.Entity)),
			doc.Value(bank.Value, scoreFormat).Alerting(level.rule.Fires(bank.Value)), doc.Value(moved, scoreFormat).Alerting(moves.rule.Fires(moved)))
		for _, of := range scoreOf {
			row.Cells = append(row.Cells, doc.Value(of(bank.Entity), doc.Count).Shaded(shade(of(bank.Entity))))
		}
		t.Rows = append(t.Rows, row)
	}
	t.Note = e.Say("ieb.heat.note")
	return t
}

// iebYardstick says where the cut-offs come from.
func (e *edition) iebYardstick(sample estimates) string {
	var banks []entity
	for _, x := range sample {
		if x.Term == "reference" {
			banks = append(banks, x.Entity)
		}
	}
	var chosen struct {
		Cutoffs string   `toml:"cutoffs"`
		Banks   []string `toml:"reference_banks"`
	}
	e.section("ieb", &chosen)
	switch {
	case chosen.Cutoffs == "peru-2012":
		return e.Say("ieb.cutoffs.paper")
	case len(banks) == 0:
		return e.Say("ieb.cutoffs.given")
	}
	volatility := e.estimates("ieb_reference")
	slices.SortFunc(banks, func(a, b entity) int {
		return cmp.Or(cmp.Compare(volatility.value(a, "volatility"), volatility.value(b, "volatility")), e.compare(a, b))
	})
	values := args{"banks": e.Some(e.names(banks), 6), "from": e.Month(sample.date("from")), "to": e.Month(sample.date("to"))}
	why := e.SayN("ieb.cutoffs.steadiest", len(banks))
	if len(chosen.Banks) > 0 {
		why = ""
	}
	return lang.Sentences(e.SayN("ieb.cutoffs.reference", len(banks), values), why, e.Say("ieb.cutoffs.relative"))
}

// iebLeftOut names the ratios that had too few values to be scored.
func (e *edition) iebLeftOut(sample estimates) string {
	leftOut := func(variant string) (labels []string) {
		for _, ratio := range iebRatios {
			if sample.value(system, variant+"."+ratio+".used") == 0 {
				labels = append(labels, lang.Small(e.label(ratio)))
			}
		}
		return labels
	}
	say := func(key string, labels []string) string {
		if len(labels) == 0 || len(labels) == len(iebRatios) {
			return ""
		}
		return e.SayN(key, len(labels), args{"ratios": e.List(labels)})
	}
	level, moves := leftOut("level"), leftOut("change")
	if slices.Equal(level, moves) {
		return say("ieb.left_out.both", level)
	}
	return lang.Sentences(say("ieb.left_out.level", level), say("ieb.left_out.change", moves))
}

func (e *edition) iebCutoffs(scores []ratioScore, date calendar.Date) doc.Table {
	percentiles := []int{10, 20, 50, 80, 90}
	t := doc.Table{
		Title: e.Say("ieb.table.title"), Subtitle: e.Say("ieb.table.subtitle"), Note: e.Say("ieb.table.note"),
		Columns: []string{e.Say("column.ratio")},
		Groups:  []doc.Group{{Title: e.Say("ieb.table.percentile"), First: 1, Last: len(percentiles)}},
	}
	for _, p := range percentiles {
		t.Columns = append(t.Columns, strconv.Itoa(p))
	}
	t.Columns = append(t.Columns, e.Say("ieb.table.system", args{"month": e.ShortMonth(date)}))
	cutoffs := e.estimates("ieb_cutoffs")
	for _, s := range scores {
		f := formatOf(s.ratio)
		f.Decimals = 2
		row := doc.Cells(doc.Text(e.label(s.ratio)))
		for _, p := range percentiles {
			row.Cells = append(row.Cells, doc.Value(cutoffs.value(system, fmt.Sprintf("level.%s.p%d", s.ratio, p)), f))
		}
		row.Cells = append(row.Cells, doc.Value(e.series(s.ratio, system).in(date), f))
		t.Rows = append(t.Rows, row)
	}
	return t
}
