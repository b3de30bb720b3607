package chapters

import (
	"cmp"
	"slices"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

// holding counts the rows of one kind of entity that have one set of items.
type holding struct {
	Kind        catalog.Kind
	Items       catalog.ItemSet
	Rows        int
	First, Last calendar.Date
}

var allKinds = []catalog.Kind{catalog.Bank, catalog.Firm, catalog.Counterparty, catalog.KindEconomy}

// coverage is the annex on what data the run had, and what was revised since the run before.
func (e *edition) coverage() content {
	var holdings []holding
	e.query(&holdings, "holdings")
	counts := e.covered()
	var covered []string
	for _, kind := range catalog.Kinds {
		if counts[kind] > 0 {
			covered = append(covered, e.SayN("coverage.count."+string(kind), counts[kind]))
		}
	}
	var first, last calendar.Date
	for _, h := range holdings {
		if h.Kind != catalog.KindEconomy {
			first, last = min(cmp.Or(first, h.First), h.First), max(last, h.Last)
		}
	}
	var c content
	if first != "" {
		values := args{"entities": e.List(covered), "from": e.Month(first), "to": e.Month(last)}
		if c.finding = e.Say("coverage.finding", values); first.Months() == last.Months() {
			c.finding = e.Say("coverage.finding_month", values)
		}
	}
	months := e.banksReporting()
	revised, revisions := e.revisions()
	c.blocks = []doc.Block{
		paragraph(e.Say("coverage.missing_is_not_zero"), e.absences(months)),
		doc.Paragraph{Lead: e.Say("coverage.revisions.lead"), Text: revised},
		revisions, e.reportingChart(months), e.eventTable(), e.itemTable(holdings),
	}
	return c
}

// absences names the banks that reported for the date before the last, and not for the last.
func (e *edition) absences(months []reporting) string {
	n := len(months)
	if n < 2 {
		return ""
	}
	absent := e.absentees(months[n-2].Date)
	return e.SayN("coverage.absent", len(absent), args{
		"banks": e.Some(e.names(absent), 8), "before": e.Month(months[n-2].Date), "month": e.Month(months[n-1].Date),
	})
}

func (e *edition) reportingChart(months []reporting) doc.Block {
	// A change of a bank or two is told in words and in the table of events.
	differs := func(m reporting) bool {
		return 5*max(m.Banks-months[0].Banks, months[0].Banks-m.Banks) > max(months[0].Banks, 10)
	}
	if !slices.ContainsFunc(months, differs) {
		return nil
	}
	var points []doc.Point
	for _, m := range months {
		points = append(points, doc.Point{Date: m.Date, Value: float64(m.Banks)})
	}
	first, last := months[0], months[len(months)-1]
	return doc.Chart{
		Title: e.SayN("coverage.reporting.title", last.Banks, args{
			"month": e.Month(last.Date), "before": e.Number(float64(first.Banks), doc.Count), "first": e.Month(first.Date),
		}),
		Subtitle: e.Say("coverage.reporting.subtitle"),
		Plot:     doc.Lines{Format: doc.Count, FromZero: true, Series: []doc.Series{{Points: points}}},
	}
}

func (e *edition) eventTable() doc.Table {
	events := e.happenings(catalog.Bank)
	t := doc.Table{
		Title: e.SayN("coverage.events.title", len(events)), Limit: 15,
		Columns: []string{e.Say("column.bank"), e.Say("coverage.events.event"), e.Say("column.date")},
	}
	for _, h := range slices.Backward(events) {
		t.Rows = append(t.Rows, doc.Cells(doc.Text(e.name(h.Entity)), doc.Text(e.Say("coverage.events.kind."+string(h.Event))), doc.Month(h.Date)))
	}
	return t
}

// itemTable gives, for each kind of entity and each item, the dates that it spans and how many values it has.
func (e *edition) itemTable(holdings []holding) doc.Table {
	t := doc.Table{
		Title: e.Say("coverage.items.title"), Note: e.Say("coverage.items.note"),
		Columns: []string{e.Say("column.item"), e.Say("coverage.items.first"), e.Say("coverage.items.last"), e.Say("coverage.items.values")},
	}
	for _, kind := range allKinds {
		t.Rows = append(t.Rows, doc.Row{Style: doc.Subhead, Cells: []doc.Cell{doc.Text(e.Say("coverage.kind." + string(kind)))}})
		// Items with the same coverage share a row.
		var spans []holding
		names := map[holding][]string{}
		for item := range catalog.ItemCount {
			var span holding
			for _, h := range holdings {
				if h.Kind == kind && h.Items.Has(item) {
					span = holding{Rows: span.Rows + h.Rows, First: min(cmp.Or(span.First, h.First), h.First), Last: max(span.Last, h.Last)}
				}
			}
			if span.Rows > 0 && names[span] == nil {
				spans = append(spans, span)
			}
			names[span] = append(names[span], e.Say("item."+item.String()))
		}
		for _, span := range spans {
			t.Rows = append(t.Rows, doc.Cells(
				doc.Text(lang.Capital(e.List(names[span]))), doc.Month(span.First), doc.Month(span.Last), doc.Value(float64(span.Rows), doc.Count)))
		}
	}
	return t
}
