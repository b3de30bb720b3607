package doc

import "slices"

// Prune returns the blocks without whatever has nothing to show and, if the
// bulletin is anonymous, without the numbers that would give an entity away.
func Prune(blocks []Block, anonymous bool) []Block {
	p := pruner{anonymous}
	var kept []Block
	for _, block := range blocks {
		if block, keep := p.block(block); keep {
			kept = append(kept, block)
		}
	}
	isHeading := func(i int) bool {
		_, ok := kept[i].(Heading)
		return ok
	}
	for i := len(kept) - 1; i >= 0; i-- {
		if isHeading(i) && (i == len(kept)-1 || isHeading(i+1)) {
			kept = slices.Delete(kept, i, i+1)
		}
	}
	return kept
}

type pruner struct{ anonymous bool }

func (p pruner) hides(f Format) bool { return p.anonymous && f.Reveals }

func without[S ~[]T, T any](list S, drop func(T) bool) S {
	return slices.DeleteFunc(slices.Clone(list), drop)
}

func (p pruner) block(block Block) (Block, bool) {
	switch b := block.(type) {
	case Paragraph:
		return b, b.Text != "" || b.Lead != ""
	case Note:
		return b, b != ""
	case Commentary:
		return b, len(b.Paragraphs) > 0
	case Signals:
		return b, len(b) > 0
	case KeyFigures:
		b = without(b, func(k KeyFigure) bool { return !Known(k.Value) || p.hides(k.Format) })
		return b, len(b) > 1 // one alone only repeats the finding
	case Chart:
		b.Plot = p.plot(b.Plot)
		return b, b.Plot != nil && !b.Plot.Empty()
	case Table:
		b = p.table(b)
		return b, len(b.Columns) > 0 && slices.ContainsFunc(b.Rows, func(r Row) bool { return r.Style != Subhead })
	}
	return block, block != nil
}

func (p pruner) plot(plot Plot) Plot {
	var format Format
	switch v := plot.(type) {
	case Lines:
		plot, format = pruneLines(v), v.Format
	case Panels:
		v.Panels = without(v.Panels, func(l Lines) bool { return l.Empty() || p.hides(l.Format) })
		for i, panel := range v.Panels {
			v.Panels[i] = pruneLines(panel)
		}
		plot = v
	case Bars:
		v.Categories, v.Thresholds = pruneCategories(v.Categories), pruneMarks(v.Thresholds)
		plot, format = v, v.Format
	case Dots:
		v.Categories, v.Thresholds = pruneCategories(v.Categories), pruneMarks(v.Thresholds)
		plot, format = v, v.Format
	case Histogram:
		v.Markers = pruneMarks(v.Markers)
		plot, format = v, v.Format
	}
	if p.hides(format) {
		return nil
	}
	return plot
}

func pruneLines(l Lines) Lines {
	l.Series = without(l.Series, Series.Empty)
	l.Thresholds = pruneMarks(l.Thresholds)
	if !slices.ContainsFunc(l.Band.Spans, func(s Span) bool { return s.High > s.Low }) {
		l.Band = Band{}
	}
	return l
}

func pruneMarks(marks []Mark) []Mark {
	return without(marks, func(m Mark) bool { return !Known(m.Value) })
}

func pruneCategories(categories []Category) []Category {
	return without(categories, func(c Category) bool { return !slices.ContainsFunc(c.Values, Known) })
}

func (p pruner) table(t Table) Table {
	hidden := func(c Cell) bool { return c.Kind == NumberCell && p.hides(c.Format) }
	for column := len(t.Columns) - 1; column >= 0; column-- {
		if t.Every(column, hidden) || !t.Every(column, func(Cell) bool { return true }) {
			t = t.withoutColumn(column)
		}
	}
	t.Rows = without(t.Rows, func(r Row) bool { return slices.ContainsFunc(r.Cells, hidden) })
	for i := len(t.Rows) - 1; i >= 0; i-- {
		if t.Rows[i].Style == Subhead && (i == len(t.Rows)-1 || t.Rows[i+1].Style == Subhead) {
			t.Rows = slices.Delete(t.Rows, i, i+1)
		}
	}
	return t
}

func (t Table) withoutColumn(column int) Table {
	t.Columns = slices.Delete(slices.Clone(t.Columns), column, column+1)
	t.Rows, t.Groups = slices.Clone(t.Rows), slices.Clone(t.Groups)
	for i, row := range t.Rows {
		if row.Style != Subhead && column < len(row.Cells) {
			t.Rows[i].Cells = slices.Delete(slices.Clone(row.Cells), column, column+1)
		}
	}
	for i, group := range t.Groups {
		if column < group.First {
			t.Groups[i].First--
		}
		if column <= group.Last {
			t.Groups[i].Last--
		}
	}
	t.Groups = without(t.Groups, func(g Group) bool { return g.Last < g.First })
	return t
}
