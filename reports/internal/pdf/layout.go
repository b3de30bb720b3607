// Package pdf lays a document out on pages and writes it as a PDF. Blocks are
// first measured into pieces, the pieces are divided into pages, and only then
// is anything drawn.
package pdf

import (
	"image/color"
	"slices"
	"strconv"

	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

// layout is a document on its way to pages.
type layout struct {
	*lang.Locale
	document doc.Document
	accent   color.RGBA
	paper    box
	area     box // of the text

	sections []doc.Section // the summary, the contents, then the document's
	starts   []position    // where each of them begins
}

// position is a place in the finished document. The cover is page 0.
type position struct {
	page int
	y    float64
}

const (
	summarySection = iota
	contentsSection
	firstChapter
)

const (
	sideMargin   = 56
	topMargin    = 70
	bottomMargin = 60
	gutter       = 22
	blockSpace   = 18
)

func newLayout(d doc.Document, locale *lang.Locale) *layout {
	l := &layout{Locale: locale, document: d, accent: legible(d.Accent), paper: box{w: 595.28, h: 841.89}}
	if d.Letter {
		l.paper = box{w: 612, h: 792}
	}
	l.area = box{sideMargin, topMargin, l.paper.w - 2*sideMargin, l.paper.h - topMargin - bottomMargin}
	l.sections = slices.Concat([]doc.Section{d.Summary, {Title: l.Say("page.contents")}}, d.Sections)
	l.starts = make([]position, len(l.sections))
	return l
}

// pages returns the cover and every page after it.
func (l *layout) pages() []*canvas {
	var pieces []piece
	for i := range l.sections {
		pieces = append(pieces, l.section(i)...)
	}
	divided := float(pieces, l.area.h)
	for number, page := range divided {
		for _, p := range page {
			if p.runOnCost > 0 {
				l.starts[p.section].page = number + 1
			}
		}
	}
	pages := []*canvas{l.cover()}
	for number, page := range divided {
		c := &canvas{}
		l.header(c, l.sections[page[0].section])
		place(c, page, l.area)
		l.footer(c, number+1)
		pages = append(pages, c)
	}
	return pages
}

func (l *layout) section(index int) []piece {
	var body []piece
	opening := l.opening(index)
	switch index {
	case summarySection:
		body = l.summary(opening)
	case contentsSection:
		body, opening.runOnCost = l.contents(), summaryShares
	default:
		body = l.blocks(l.sections[index].Blocks)
	}
	// A heading keeps some lines of its section with it.
	for i, held := 0, 0.0; i < len(body) && held < 120; i++ {
		body[i].breakCost, held = never, held+body[i].height
	}
	pieces := append([]piece{opening}, body...)
	for i := range pieces {
		if pieces[i].section = index; index == summarySection || l.sections[index].Annex {
			pieces[i].floats = 0
		}
	}
	return pieces
}

// summary shortens the watch list, which an annex has whole, until it ends on the first page,
// and drops the optional chart unless it fits there too.
func (l *layout) summary(opening piece) []piece {
	const fewest = 3
	blocks := slices.Clone(l.document.Summary.Blocks)
	at := slices.IndexFunc(blocks, func(b doc.Block) bool {
		table, ok := b.(doc.Table)
		return ok && table.Limit > 0
	})
	fits := func(blocks []doc.Block) bool {
		var page extent
		for i, p := range append([]piece{opening}, l.blocks(blocks)...) {
			page.add(p, i == 0)
		}
		return page.height-page.shrink <= l.area.h
	}
	for at >= 0 && blocks[at].(doc.Table).Limit > fewest && !fits(blocks[:at+1]) {
		table := blocks[at].(doc.Table)
		table.Limit--
		blocks[at] = table
	}
	if !fits(blocks) {
		blocks = slices.DeleteFunc(blocks, func(b doc.Block) bool {
			chart, _ := b.(doc.Chart)
			return chart.Optional
		})
	}
	return holdEnds(l.blocks(blocks), 1, 150)
}

func (l *layout) blocks(blocks []doc.Block) []piece {
	var pieces []piece
	for i := 0; i < len(blocks); i++ {
		var previous doc.Block
		if i > 0 {
			previous = blocks[i-1]
		}
		var made []piece
		if pair, ok := halves(blocks[i:]); ok {
			made = []piece{l.charts(pair...)}
			i++
		} else {
			made = l.block(blocks[i])
		}
		if len(made) == 0 {
			continue
		}
		if _, isNote := blocks[i].(doc.Note); isNote {
			made[0].breakCost, made[0].space = never, 3
		}
		switch previous.(type) {
		case doc.Heading:
			made[0].breakCost, made[0].space = never, min(made[0].space, 7)
		case doc.Chart, doc.Table, doc.KeyFigures, doc.Commentary, doc.Signals, doc.Note:
			made[0].space = max(made[0].space, 14)
		}
		pieces = append(pieces, made...)
	}
	return pieces
}

// halves returns the first two blocks, if they are charts that share a row.
func halves(blocks []doc.Block) ([]doc.Chart, bool) {
	if len(blocks) < 2 {
		return nil, false
	}
	first, _ := blocks[0].(doc.Chart)
	second, _ := blocks[1].(doc.Chart)
	return []doc.Chart{first, second}, first.Half && second.Half
}

func (l *layout) block(block doc.Block) []piece {
	switch b := block.(type) {
	case doc.Paragraph:
		return l.paragraph(b, bodyText)
	case doc.Note:
		return l.paragraph(doc.Paragraph{Text: string(b)}, detailText)
	case doc.Heading:
		return []piece{l.heading(string(b))}
	case doc.Code:
		return []piece{l.code(string(b))}
	case doc.Commentary:
		return l.commentary(b)
	case doc.KeyFigures:
		return []piece{l.keyFigures(b)}
	case doc.Signals:
		return l.signals(b)
	case doc.Chart:
		return []piece{l.charts(b)}
	case doc.Table:
		return l.table(b)
	}
	return nil
}

// fullTitle is a section's title with its number.
func (l *layout) fullTitle(s doc.Section) string {
	switch {
	case s.Annex:
		return l.Say("page.annex", lang.Args{"letter": s.Number}) + ": " + s.Title
	case s.Number != "":
		return s.Number + ". " + s.Title
	}
	return s.Title
}

func (l *layout) header(c *canvas, s doc.Section) {
	const baseline = 40
	text := style{sans, 7.5, 10, grey}
	section := l.fullTitle(s)
	c.text(section, l.area.right(), baseline, text, right)
	x, room := l.area.x, l.area.w-text.width(section)-gutter
	if l.document.Institution != "" {
		strong := text.bold().in(l.accent)
		name := strong.shorten(l.document.Institution, room)
		c.text(name, x, baseline, strong, left)
		x, room = x+strong.width(name)+8, room-strong.width(name)-8
	}
	for _, title := range []string{l.document.Title + ", " + l.document.Edition, l.document.Title, l.document.Edition} {
		if text.width(title) <= room {
			c.text(title, x, baseline, text, left)
			break
		}
	}
	c.horizontal(l.area.x, baseline+7, l.area.w, hairline)
}

func (l *layout) footer(c *canvas, number int) {
	baseline := l.paper.h - 32
	c.text(strconv.Itoa(number), l.area.right(), baseline, style{sansMedium, 8.5, 10, l.accent}, right)
	c.text(lang.Sentences(l.document.Notices...), l.area.x, baseline, smallPrint.in(alert), left)
}
