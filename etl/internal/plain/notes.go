package plain

import (
	"regexp"
	"slices"
	"strings"

	"atalaya/etl/internal/cell"
	"atalaya/etl/internal/table"
	"atalaya/internal/words"
)

const noteWords = `fuentes?|fontes?|sources?|notas?|notes?|obs|elaboracion|elaboracao|elaborado por`

var (
	// noteLabel matches the start of a folded text that can only be a note.
	noteLabel = regexp.MustCompile(`^(?:` + noteWords + `) ?:`)
	// noteMark matches the start of a footnote, which an entity's code could have too.
	noteMark = regexp.MustCompile(`^(?:(?:` + noteWords + `)(?:\.|$)|[*#©†\x60]|\(\w\) |\w[/)] )`)
)

// isLabelledNote recognises a note whose commas happen to put a year under
// the header date, as in "Fuente: SBS, 2024". It is asked of every row.
func (w *walk) isLabelledNote(row table.Row) bool {
	text := row.At(w.first).Text
	return w.first != w.at[dateRole] && strings.IndexByte(text, ':') > 0 && noteLabel.MatchString(words.Fold(text))
}

// passOver reports whether a row without a date is a repeated header, a total or a note.
func (w *walk) passOver(row table.Row) bool {
	lead := slices.IndexFunc(row.Cells, func(c cell.Cell) bool { return c.Text != "" })
	text := words.Fold(row.Cells[lead].Text)
	switch {
	case slices.EqualFunc(texts(row), texts(w.Row), strings.EqualFold) && lead == w.first:
	case w.has(dateRole) && isTotal(text):
		w.noticeTotal(row.Cells[lead].Text)
	case noteLabel.MatchString(text), noteMark.MatchString(text) && (filled(row) == 1 || w.has(dateRole) && !slices.ContainsFunc(row.Cells, isFigure)):
		w.noting = true
		w.noticeUnits("A note", row.Cells...)
	case !w.mayBeNote(row, text):
		return false
	case len(w.notes) < table.HeadRows:
		w.notes, w.noting = append(w.notes, row.Clone()), true
		w.noticeUnits("A note", row.Cells...)
	}
	return true
}

func isFigure(c cell.Cell) bool { return c.IsNumber() || c.IsDate() }

// mayBeNote tells a closing remark that has no mark from a last row that is cut short.
func (w *walk) mayBeNote(row table.Row, text string) bool {
	apart := w.noting || row.Number > w.previous+1
	switch {
	case !w.has(dateRole):
		return filled(row) == 1 && (w.noting || apart && strings.Count(text, " ") >= 4)
	case slices.ContainsFunc(row.Cells, isFigure), strings.IndexAny(text, "0123456789") == 0 && !w.noting:
		return false
	case w.noting:
		return true
	}
	for code := range w.subjects {
		if strings.HasPrefix(words.Fold(code), text) {
			return false
		}
	}
	return apart && strings.Contains(text, " ") || filled(row) == 1 && strings.Count(text, " ") >= 3
}

// units matches a folded title that gives amounts in multiples.
var units = regexp.MustCompile(`\b(?:miles|millones|milhares|milhoes|thousands?|millions?|billions?)\b|\$ ?(?:mil|mm|000)\b|\bm+\$`)

// checkTitles makes sure that what is passed over above the header is not data.
func (w *walk) checkTitles() {
	for _, row := range w.above {
		if w.has(dateRole) && row.At(w.at[dateRole]).IsDate() && filled(row) >= filled(w.Row) && row.At(w.last).IsNumber() {
			w.fault(row, -1, "this row of data stands above the header, which is on %s; move the header to the top", w.table.Position(w.Number, -1))
		}
		w.noticeUnits("The title", row.Cells...)
	}
}

func (w *walk) noticeUnits(where string, cells ...cell.Cell) {
	for _, c := range cells {
		if w.Options.Scale == 0 && w.has(dateRole) && units.MatchString(words.Fold(c.Text)) {
			w.notice("%s says %s, but amounts were taken as they stand; --scale multiplies them.", where, cell.Quote(c.Text))
		}
	}
}

// checkRemarks looks in the first rows for a column of units or currencies, which is not applied.
func (w *walk) checkRemarks() {
	for column, m := range w.meanings {
		if m.role != remarkRole {
			continue
		}
		var seen []string
		for _, row := range w.below {
			if c := row.At(column); c.Text != "" && !slices.Contains(seen, cell.Quote(c.Text)) {
				seen = append(seen, cell.Quote(c.Text))
				w.noticeUnits("A remark", c)
			}
		}
		if m.rank == rankCurrency && len(seen) > 1 {
			w.notice("The column %s has %s, but nothing is converted; give all amounts in one currency.", cell.Quote(w.At(column).Text), list(seen, 3))
		}
	}
}
