package pdf

import (
	"slices"

	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

// opening is a section's number, title and finding.
func (l *layout) opening(index int) piece {
	s := l.sections[index]
	kicker, kickerText := "", style{sansMedium, 9, 17, grey}
	runOnCost := float64(chapterRunsOn)
	switch {
	case s.Annex:
		kicker, runOnCost = l.Say("page.annex", lang.Args{"letter": s.Number}), annexRunsOn
	case s.Number != "":
		kicker = l.Say("page.chapter", lang.Args{"number": s.Number})
	}
	above := kickerText.set(kicker, l.area.w)
	title := style{serifBold, 22, 27, l.accent}.set(s.Title, l.area.w)
	findingText := style{serif, 13, 18, l.accent}
	finding := passage{findingText, findingText.balance(s.Finding, l.area.w)}
	height := above.height() + title.height() + 8
	if s.Finding != "" {
		height += finding.height() + 9
	}
	return piece{height: height, space: 34, runOnCost: runOnCost, draw: func(c *canvas, top, _ float64) {
		l.starts[index].y = top
		c.bookmarks = append(c.bookmarks, bookmark{l.fullTitle(s), 0, top})
		y := title.draw(c, l.area.x, above.draw(c, l.area.x, top, left), left)
		c.rect(box{l.area.x, y + 4, 34, 2.2}, orange)
		finding.draw(c, l.area.x, y+15, left)
	}}
}

func (l *layout) heading(title string) piece {
	text := style{serifBold, 13, 17, l.accent}.set(title, l.area.w)
	return piece{height: text.height(), space: 20, draw: func(c *canvas, top, _ float64) {
		c.bookmarks = append(c.bookmarks, bookmark{title, 1, top})
		text.draw(c, l.area.x, top, left)
	}}
}

func (l *layout) paragraph(p doc.Paragraph, s style) []piece {
	pieces := lines(p, s, l.area.x, l.area.w)
	if len(pieces) > 0 {
		pieces[0].space = 0.55 * s.leading
	}
	return pieces
}

// lines returns a piece for each line of a paragraph.
func lines(p doc.Paragraph, s style, x, width float64) []piece {
	lead := s.bold().wrap(p.Lead, width)
	rest, indent, shared := s.wrap(p.Text, width), 0.0, len(lead)
	if len(lead) > 0 {
		shared--
		indent = s.bold().width(lead[shared] + " ")
		rest = s.wrapAfter(p.Text, indent, width)
	}
	pieces := make([]piece, max(len(lead), shared+len(rest)))
	for i := range pieces {
		pieces[i] = piece{height: s.leading, draw: func(c *canvas, top, _ float64) {
			x := x
			if i < len(lead) {
				c.text(lead[i], x, top+s.baseline(), s.bold(), left)
				x += indent
			}
			if j := i - shared; j >= 0 && j < len(rest) {
				c.text(rest[j], x, top+s.baseline(), s, left)
			}
		}}
	}
	return holdEnds(pieces, 2, insideParagraph)
}

func (l *layout) code(command string) piece {
	const pad = 8
	text := style{sansMedium, 9.5, 13, ink}.set(command, l.area.w-2*pad)
	return piece{height: text.height() + 2*pad, space: 7, breakCost: never, draw: func(c *canvas, top, height float64) {
		c.rect(box{l.area.x, top, l.area.w, height}, paleGrey)
		text.draw(c, l.area.x+pad, top+pad, left)
	}}
}

// commentary sets the analyst's words on a tint, which continues across a page break.
func (l *layout) commentary(b doc.Commentary) []piece {
	const pad = 12
	x, width := l.area.x+pad+2, l.area.w-2*pad-2
	gap := func(height, cost float64) []piece {
		return []piece{{height: height, breakCost: cost, draw: func(*canvas, float64, float64) {}}}
	}
	pieces := slices.Concat(gap(9, 0), lines(doc.Paragraph{Text: b.Title}, titleText.in(l.accent), x, width))
	pieces[1].breakCost = never
	for i, text := range b.Paragraphs {
		paragraph := slices.Concat(gap(5, insideTable), lines(doc.Paragraph{Text: text}, bodyText.sized(9.5), x, width))
		if i == 0 {
			paragraph[0].breakCost = never
		}
		if len(paragraph) > 1 {
			paragraph[1].breakCost = never
		}
		pieces = append(pieces, paragraph...)
	}
	pieces = append(pieces, gap(9, never)...)
	for i, p := range pieces {
		pieces[i].draw = func(c *canvas, top, height float64) {
			// The overlap hides the seam that viewers leave between two rectangles.
			c.rect(box{l.area.x, top, l.area.w, height + 0.7}, tint(l.accent, 0.085))
			c.rect(box{l.area.x, top, 2.2, height + 0.7}, l.accent)
			p.draw(c, top, height)
		}
	}
	pieces[0].space = 14
	return pieces
}

func (l *layout) keyFigures(figures doc.KeyFigures) piece {
	const pad = 10
	column := l.area.w / float64(len(figures))
	inner := column - 2*pad
	valueText := style{sansMedium, 19, 24, l.accent}
	var labels, details []passage
	var values []string
	var labelHeight, detailHeight float64
	for i, f := range figures {
		labels = append(labels, labelText.sized(8).set(f.Label, inner))
		details = append(details, axisText.set(f.Detail, inner))
		values = append(values, l.Number(f.Value, f.Format))
		labelHeight, detailHeight = max(labelHeight, labels[i].height()), max(detailHeight, details[i].height())
	}
	// An amount's words, "billion pesos", go under its digits.
	units := make([]passage, len(figures))
	for i, f := range figures {
		if f.Format.Unit == doc.Currency {
			digits, rest := splitAmount(values[i])
			values[i], units[i] = digits, labelText.bold().in(l.accent).set(rest, inner)
			detailHeight = max(detailHeight, units[i].height()+details[i].height())
		}
		if width := valueText.width(values[i]); width > inner {
			valueText = valueText.sized(valueText.size * inner / width)
		}
	}
	height := labelHeight + valueText.leading + detailHeight + 18
	return piece{height: height, space: 12, draw: func(c *canvas, top, _ float64) {
		c.rect(box{l.area.x, top, l.area.w, height}, tint(l.accent, 0.085))
		for i := range figures {
			x := l.area.x + float64(i)*column
			if i > 0 {
				c.vertical(x, top, height, pen{colour: white, width: 2})
			}
			labels[i].draw(c, x+pad, top+9, left)
			y := passage{valueText, values[i : i+1]}.draw(c, x+pad, top+9+labelHeight, left)
			details[i].draw(c, x+pad, units[i].draw(c, x+pad, y, left), left)
		}
	}}
}

// splitAmount divides "1.2 billion pesos" at its first space of either kind.
func splitAmount(amount string) (digits, rest string) {
	for i, r := range amount {
		if r == ' ' || r == '\u00A0' {
			return amount[:i], amount[i+len(string(r)):]
		}
	}
	return amount, ""
}

// signals is the panel of traffic lights. Each has a shape and a word as well as a colour.
func (l *layout) signals(signals doc.Signals) []piece {
	const riskWidth, lightWidth, pad = 104, 64, 3.5
	x := l.area.x + riskWidth + lightWidth
	var pieces []piece
	for i, s := range signals {
		risk := style{sansMedium, 8.8, 11, ink}.set(s.Risk, riskWidth-8)
		reading := style{sans, 8.6, 11, ink}.set(s.Reading, l.area.right()-x)
		rule := smallPrint.sized(6.8).set(s.Rule, l.area.right()-x)
		height := max(risk.height(), reading.height()+rule.height()) + 2*pad
		pieces = append(pieces, piece{height: height, stretch: 6, shrink: 3, draw: func(c *canvas, top, height float64) {
			if i == 0 {
				c.horizontal(l.area.x, top, l.area.w, pen{colour: l.accent, width: 0.8})
			}
			middle := top + height/2
			risk.draw(c, l.area.x, middle-risk.height()/2, left)
			lamp(c, point{l.area.x + riskWidth + 6, middle}, s.Light)
			c.text(l.Say(s.Light.Key()), l.area.x+riskWidth+17, middle+labelText.middle(), labelText, left)
			rule.draw(c, x, reading.draw(c, x, middle-(reading.height()+rule.height())/2, left), left)
			c.horizontal(l.area.x, top+height, l.area.w, hairline)
		}})
	}
	pieces[0].space = 12
	return holdEnds(pieces, 2, insideTable)
}

func lamp(c *canvas, at point, light doc.Light) {
	switch light {
	case doc.Green:
		c.circle(at, 5, green, pen{})
	case doc.Amber:
		c.triangle(point{at.x, at.y - 5.5}, 0, -1, 10.2, amber)
	case doc.Red:
		c.rect(box{at.x - 4.8, at.y - 4.8, 9.6, 9.6}, alert)
	default:
		c.circle(at, 4.6, white, pen{colour: midGrey, width: 0.8})
	}
}
