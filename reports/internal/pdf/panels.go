package pdf

import (
	"cmp"
	"slices"

	"atalaya/reports/internal/doc"
)

const (
	mostPanels    = 12
	mostPanelRows = 4
	panelGap      = 12
)

// panelFigure sets small multiples in a grid, on one timeline.
func (l *layout) panelFigure(panels doc.Panels, width float64) figure {
	shown := panels.Panels[:min(len(panels.Panels), mostPanels)]
	columns := cmp.Or(panels.Across, panelColumns(len(shown), width))
	var rows int
	var panelWidth float64
	var plots []*linePlot
	// Long labels may leave too little room for the lines, and then fewer panels stand in a row.
	for ; ; columns-- {
		shown = shown[:min(len(shown), mostPanelRows*columns)]
		rows, panelWidth = (len(shown)+columns-1)/columns, (width+panelGap)/float64(columns)-panelGap
		plots = l.panelPlots(shown, panels.SameScale, rows > 1, panelWidth)
		if columns == 1 || !slices.ContainsFunc(plots, func(p *linePlot) bool { return panelWidth-p.leftRoom-p.rightRoom < 30 }) {
			break
		}
	}

	f := figure{unit: plots[0].axis.scale.Name}
	if slices.ContainsFunc(plots, func(p *linePlot) bool { return p.axis.scale.Name != f.unit }) {
		f.unit = ""
	}
	titles, titleHeights := make([]passage, len(plots)), make([]float64, rows)
	for i, p := range plots {
		title := p.Title
		if f.unit == "" && p.axis.scale.Name != "" {
			title += " (" + l.ShortUnit(p.Format, p.axis.scale) + ")"
		}
		titles[i] = labelText.bold().set(title, panelWidth)
		titleHeights[i/columns] = max(titleHeights[i/columns], titles[i].height()+3)
		f.legend = append(f.legend, l.lineLegend(p)...)
		if note := l.eventNote(p.events); !slices.Contains(f.notes, note) {
			f.notes = append(f.notes, note)
		}
	}
	f.notes = append(f.notes, l.clipNote(plots...), l.limitNote(len(shown), len(panels.Panels)))

	const rowGap = 7
	fixed := rowGap * float64(rows-1)
	for _, height := range titleHeights {
		fixed += height
	}
	each := min(48+panelWidth/4, 130, 440/float64(rows))
	if panels.Across > 0 {
		each = min(each, 90) // a strip, of which a page has several
	}
	f.height, f.stretch, f.shrink = fixed+each*float64(rows), 0.45*each*float64(rows), 0.18*each*float64(rows)
	f.draw = func(c *canvas, area box) {
		y, height := area.y, (area.h-fixed)/float64(rows)
		for i, p := range plots {
			row, x := i/columns, area.x+float64(i%columns)*(panelWidth+panelGap)
			if i > 0 && i%columns == 0 {
				y += titleHeights[row-1] + height + rowGap
			}
			titles[i].draw(c, x, y, left)
			l.drawLines(c, p, box{x, y + titleHeights[row], panelWidth, height})
		}
	}
	return f
}

func panelColumns(panels int, width float64) int {
	switch {
	case panels == 1 || width < 300 && panels == 2:
		return 1
	case panels == 2 || panels == 4 || width < 300:
		return 2
	case panels == 7 || panels == 8 || panels > 9:
		return 4
	}
	return 3
}

func (l *layout) panelPlots(panels []doc.Lines, sameScale, stacked bool, width float64) []*linePlot {
	pens, time := &penBox{accent: l.accent}, timelineOf(panels...)
	var plots []*linePlot
	var leftRoom, rightRoom float64
	for _, panel := range panels {
		needs := lineNeeds(panel)
		if sameScale {
			needs = lineNeeds(panels...)
		}
		needs.steps = 5
		p := l.newLinePlot(panel, l.axis(needs), time, pens)
		for i := range p.pens {
			p.pens[i].width = max(0.75*p.pens[i].width, 0.6)
		}
		leftRoom, rightRoom = max(leftRoom, p.leftRoom), max(rightRoom, p.rightRoom)
		plots = append(plots, p)
	}
	for _, p := range plots {
		// Axes line up down a column. A single row has none, and can use the room.
		if stacked {
			p.leftRoom, p.rightRoom = leftRoom, rightRoom
		}
		p.events = newEventMarks(p.Events, time, width-p.leftRoom-p.rightRoom)
	}
	return plots
}
