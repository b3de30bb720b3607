// Package workbook writes the numbers behind a document's charts and tables, a sheet for each after an index.
package workbook

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

// sheet is a chart or a table, as a table.
type sheet struct {
	name, section string
	doc.Table
}

// Write writes the workbook. Numbers are as stored, unscaled and unrounded; a cell's format only shows them as the page does.
func Write(out io.Writer, d doc.Document, locale *lang.Locale) error {
	b := &book{File: excelize.NewFile(), Locale: locale, document: d, styles: map[look]int{}}
	defer func() { _ = b.Close() }()
	sheets := b.sheets()
	b.index(sheets)
	for _, s := range sheets {
		b.sheet(s)
	}
	stamp := d.Period.Time().Format(time.RFC3339)
	b.check(b.SetDocProps(&excelize.DocProperties{
		Title: d.Title + ", " + d.Edition, Creator: cmp.Or(d.Institution, "Atalaya"), Language: locale.Code,
		Description: lang.Sentences(append([]string{d.Imprint}, d.Notices...)...), Created: stamp,
		Keywords: "Atalaya bulletin", // by which a load passes over a workbook that was saved among the inputs
		Modified: stamp,
	}))
	if err := cmp.Or(b.err, locale.Err()); err != nil {
		return err
	}
	return b.Write(out)
}

// book is a workbook being written. It keeps the first error.
type book struct {
	*excelize.File
	*lang.Locale
	document doc.Document
	styles   map[look]int
	err      error
}

func (b *book) check(err error) { b.err = cmp.Or(b.err, err) }

func (b *book) sheets() []sheet {
	var sheets []sheet
	for _, section := range append([]doc.Section{b.document.Summary}, b.document.Sections...) {
		var figures doc.KeyFigures
		for _, block := range section.Blocks {
			switch v := block.(type) {
			case doc.Chart:
				if v.Optional {
					continue // it repeats a chapter's
				}
				table := b.plotTable(v.Plot)
				table.Title, table.Subtitle, table.Note, table.Source = v.Title, v.Subtitle, v.Note, v.Source
				sheets = append(sheets, sheet{b.Say("page.chart", lang.Args{"number": v.Number}), section.Title, table})
			case doc.Table:
				name := b.Say("page.table", lang.Args{"number": cmp.Or(v.Number, fmt.Sprintf("(%d)", len(sheets)+1))})
				v.Title = cmp.Or(v.Title, section.Title)
				sheets = append(sheets, sheet{name, section.Title, flatten(v, b.Say("workbook.std_error"))})
			case doc.Signals:
				sheets = append(sheets, sheet{b.Say("workbook.signals"), section.Title, b.signalTable(v)})
			case doc.KeyFigures:
				figures = append(figures, v...)
			}
		}
		if len(figures) > 0 {
			sheets = append(sheets, sheet{strings.TrimSpace(b.Say("workbook.figures") + " " + section.Number), section.Title, b.figureTable(figures)})
		}
	}
	return sheets
}

func (b *book) index(sheets []sheet) {
	name := b.Say("page.contents")
	b.check(b.SetSheetName(b.GetSheetName(0), name))
	index := doc.Table{
		Title: b.document.Title + ", " + b.document.Edition, Subtitle: b.document.Institution, Note: b.document.Imprint,
		Columns: []string{b.Say("workbook.sheet"), b.Say("workbook.section"), b.Say("workbook.title")},
	}
	for _, s := range sheets {
		index.Rows = append(index.Rows, doc.Cells(doc.Text(s.name), doc.Text(s.section), doc.Text(s.Title)))
	}
	b.fill(name, index)
	for i, s := range sheets {
		cell := cellName(0, headerRow+1+i)
		b.check(b.SetCellHyperLink(name, cell, "'"+s.name+"'!A1", "Location"))
		b.check(b.SetCellStyle(name, cell, cell, b.style(look{role: hyperlink})))
	}
}

func (b *book) sheet(s sheet) {
	_, err := b.NewSheet(s.name)
	b.check(err)
	b.fill(s.name, s.Table)
}

// headerRow is the row of every sheet's header, counted from 0. The title, subtitle and notes stand above it.
const headerRow = 4

func cellName(column, row int) string {
	name, _ := excelize.CoordinatesToCellName(column+1, row+1)
	return name
}

func (b *book) fill(name string, t doc.Table) {
	notes := append([]string{t.Note}, b.document.Notices...)
	if t.Source != "" {
		notes = append(notes, b.Say("page.source", lang.Args{"source": t.Source}))
	}
	b.put(name, 0, 0, doc.Text(t.Title), title)
	b.put(name, 0, 1, doc.Text(t.Subtitle), plain)
	b.put(name, 0, 2, doc.Text(lang.Sentences(notes...)), plain)
	for column, heading := range t.Columns {
		b.put(name, column, headerRow, doc.Text(heading), header)
		width := 16
		for i, row := range t.Rows {
			cell, r := row.Cell(column), plain
			if row.Style != doc.Ordinary {
				r = strong
			}
			b.put(name, column, headerRow+1+i, cell, r)
			if width = max(width, len([]rune(cell.Text))+2); cell.Format.Unit == doc.Currency {
				width = max(width, 24)
			}
		}
		letter, _ := excelize.ColumnNumberToName(column + 1)
		b.check(b.SetColWidth(name, letter, letter, float64(min(width, 90))))
	}
	b.check(b.SetPanes(name, &excelize.Panes{Freeze: true, YSplit: headerRow + 1, TopLeftCell: cellName(0, headerRow+1), ActivePane: "bottomLeft"}))
}

// put writes a cell. Text is stored as a string, never as a formula, whatever it begins with.
func (b *book) put(sheet string, column, row int, cell doc.Cell, r role) {
	if cell.Blank() {
		return
	}
	name, appearance := cellName(column, row), look{role: r}
	switch cell.Kind {
	case doc.TextCell:
		b.check(b.SetCellStr(sheet, name, cell.Text))
		// The format keeps the cell text when it is edited, but Excel shows a long text in it as hashes.
		if len(cell.Text) <= 255 {
			appearance.code = "@"
		}
	case doc.NumberCell:
		b.check(b.SetCellFloat(sheet, name, cell.Value, -1, 64))
		appearance.code = numberCode(cell.Format)
	default:
		b.check(b.SetCellValue(sheet, name, cell.Date.Time()))
		appearance.code = "yyyy-mm-dd"
	}
	b.check(b.SetCellStyle(sheet, name, name, b.style(appearance)))
}

func numberCode(f doc.Format) string {
	if f.Unit == doc.Currency {
		return "#,##0"
	}
	code := strings.TrimSuffix("#,##0."+strings.Repeat("0", f.Decimals), ".")
	if f.Factor() == 100 {
		code += "%"
	}
	return code
}

// role is what a cell is for.
type role int

const (
	plain role = iota
	strong
	title
	header
	hyperlink
)

// look is a role and a number format.
type look struct {
	role role
	code string
}

func (b *book) style(l look) int {
	if id, ok := b.styles[l]; ok {
		return id
	}
	accent := b.document.Accent
	colour := fmt.Sprintf("%02X%02X%02X", accent.R, accent.G, accent.B)
	s := &excelize.Style{Font: &excelize.Font{Family: "Calibri", Size: 11, Bold: l.role != plain && l.role != hyperlink}}
	if l.code != "" {
		s.CustomNumFmt = &l.code
	}
	switch l.role {
	case title:
		s.Font.Size = 13
	case header:
		s.Border = []excelize.Border{{Type: "bottom", Color: colour, Style: 2}}
		s.Alignment = &excelize.Alignment{WrapText: true, Vertical: "bottom"}
	case hyperlink:
		s.Font.Color, s.Font.Underline = "0563C1", "single"
	}
	id, err := b.NewStyle(s)
	b.check(err)
	b.styles[l] = id
	return id
}
