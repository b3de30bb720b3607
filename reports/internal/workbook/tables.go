package workbook

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"atalaya/internal/calendar"
	"atalaya/reports/internal/doc"
)

// plotTable returns all the numbers of a plot, with those that the page clips or has no room for.
func (b *book) plotTable(plot doc.Plot) doc.Table {
	switch p := plot.(type) {
	case doc.Lines:
		return b.lineTable(p)
	case doc.Panels:
		return b.lineTable(p.Panels...)
	case doc.Bars:
		return withMarks(b.categoryTable(p.Categories, p.Names, "", p.Format), p.Thresholds, p.Format)
	case doc.Dots:
		return withMarks(b.categoryTable(p.Categories, p.Names, p.Interval, p.Format), p.Thresholds, p.Format)
	case doc.Histogram:
		t := doc.Table{Columns: []string{b.Say("workbook.from"), b.Say("workbook.to"), b.Say("workbook.value")}}
		for _, bin := range p.Bins {
			t.Rows = append(t.Rows, doc.Cells(doc.Value(bin.From, p.Format), doc.Value(bin.To, p.Format), doc.Value(bin.Height, p.HeightFormat)))
		}
		return withMarks(t, p.Markers, p.Format)
	case doc.Matrix:
		t := doc.Table{Columns: append([]string{""}, p.Labels...)}
		for i, label := range p.Labels {
			t.Rows = append(t.Rows, valueRow(label, p.Values[i], p.Format))
		}
		return t
	}
	panic("workbook: a plot of an unknown kind")
}

func valueRow(label string, values []float64, f doc.Format) doc.Row {
	row := doc.Cells(doc.Text(label))
	for _, v := range values {
		row.Cells = append(row.Cells, doc.Value(v, f))
	}
	return row
}

// withMarks lists the thresholds under the table, after an empty row.
func withMarks(t doc.Table, marks []doc.Mark, f doc.Format) doc.Table {
	for i, mark := range marks {
		if i == 0 {
			t.Rows = append(t.Rows, doc.Row{})
		}
		t.Rows = append(t.Rows, valueRow(mark.Label, []float64{mark.Value}, f))
	}
	return t
}

// heading joins the parts of a column's name.
func heading(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), ": ")
}

// lineTable has a row for each date, and a column for each series, edge of a band and threshold.
func (b *book) lineTable(plots ...doc.Lines) doc.Table {
	t := doc.Table{Columns: []string{b.Say("workbook.date")}}
	rows := map[calendar.Date][]doc.Cell{}
	put := func(date calendar.Date, v float64, f doc.Format) {
		row := append(rows[date], make([]doc.Cell, len(t.Columns)-len(rows[date]))...)
		row[0], row[len(row)-1] = doc.Day(date), doc.Value(v, f)
		rows[date] = row
	}
	for _, p := range plots {
		for _, s := range p.Series {
			t.Columns = append(t.Columns, cmp.Or(heading(p.Title, s.Name), b.Say("workbook.value")))
			for _, point := range s.Points {
				put(point.Date, point.Value, p.Format)
			}
		}
		for edge, name := range []string{b.Say("workbook.low"), b.Say("workbook.high")} {
			if len(p.Band.Spans) > 0 {
				t.Columns = append(t.Columns, heading(p.Title, p.Band.Name, name))
			}
			for _, span := range p.Band.Spans {
				put(span.Date, [...]float64{span.Low, span.High}[edge], p.Format)
			}
		}
		for _, mark := range p.Thresholds {
			t.Columns = append(t.Columns, heading(p.Title, mark.Label))
			for _, point := range p.Series[0].Points {
				put(point.Date, mark.Value, p.Format)
			}
		}
	}
	for _, date := range slices.Sorted(maps.Keys(rows)) {
		t.Rows = append(t.Rows, doc.Cells(rows[date]...))
	}
	return t
}

func (b *book) categoryTable(categories []doc.Category, names []string, interval string, f doc.Format) doc.Table {
	if len(names) == 0 {
		names = []string{b.Say("workbook.value")}
	}
	t := doc.Table{Columns: append([]string{b.Say("workbook.name")}, names...)}
	if interval != "" {
		t.Columns = append(t.Columns, heading(interval, b.Say("workbook.low")), heading(interval, b.Say("workbook.high")))
	}
	for _, category := range categories {
		values := category.Values
		if interval != "" {
			values = append(slices.Clone(values), category.Low, category.High)
		}
		t.Rows = append(t.Rows, valueRow(category.Label, values, f))
	}
	return t
}

// flatten gives a table one row of headers, and its standard errors columns of their own.
func flatten(t doc.Table, stdError string) doc.Table {
	flat := t
	flat.Columns, flat.Rows = nil, make([]doc.Row, len(t.Rows))
	for column, name := range t.Columns {
		for _, group := range t.Groups {
			if column >= group.First && column <= group.Last {
				name = heading(group.Title, name)
			}
		}
		hasErrors := slices.ContainsFunc(t.Rows, func(r doc.Row) bool { return r.Cell(column).StdError > 0 })
		if flat.Columns = append(flat.Columns, name); hasErrors {
			flat.Columns = append(flat.Columns, heading(name, stdError))
		}
		for i, row := range t.Rows {
			cells, cell := &flat.Rows[i].Cells, row.Cell(column)
			flat.Rows[i].Style, *cells = row.Style, append(*cells, cell)
			switch {
			case cell.StdError > 0:
				*cells = append(*cells, doc.Value(cell.StdError, cell.Format))
			case hasErrors:
				*cells = append(*cells, doc.Cell{})
			}
		}
	}
	return flat
}

func (b *book) signalTable(signals doc.Signals) doc.Table {
	t := doc.Table{
		Title:   b.Say("workbook.signals"),
		Columns: []string{b.Say("workbook.risk"), b.Say("workbook.light"), b.Say("workbook.reading"), b.Say("workbook.rule")},
	}
	for _, s := range signals {
		t.Rows = append(t.Rows, doc.Cells(doc.Text(s.Risk), doc.Text(b.Say(s.Light.Key())), doc.Text(s.Reading), doc.Text(s.Rule)))
	}
	return t
}

func (b *book) figureTable(figures doc.KeyFigures) doc.Table {
	t := doc.Table{Title: b.Say("workbook.figures"), Columns: []string{b.Say("workbook.name"), b.Say("workbook.value"), ""}}
	for _, f := range figures {
		t.Rows = append(t.Rows, doc.Cells(doc.Text(f.Label), doc.Value(f.Value, f.Format), doc.Text(strings.ReplaceAll(f.Detail, "\n", "; "))))
	}
	return t
}
