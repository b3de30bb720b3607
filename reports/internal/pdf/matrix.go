package pdf

import (
	"image/color"
	"math"
	"strconv"

	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

// matrixFigure numbers the rows, and heads the columns with those numbers, since names do not fit there.
func (l *layout) matrixFigure(m doc.Matrix, width float64) figure {
	const head, numberWidth = 12, 16
	var labels []passage
	var heights []float64
	var labelWidth, total float64
	for _, name := range m.Labels[:min(len(m.Labels), doc.MaxCategories, int(width/18))] {
		label := labelText.sized(7.4).set(name, 0.3*width)
		height := max(14, label.height()+2)
		if total+height > tallest && len(labels) >= 2 {
			break
		}
		labels, heights, total = append(labels, label), append(heights, height), total+height
		labelWidth = max(labelWidth, label.width())
	}
	n := len(labels)
	cell := min((width-labelWidth-numberWidth-6)/float64(n), 70)
	digits := axisText.sized(6.6)
	roomy := cell > digits.width(l.Number(-1, m.Format))+2

	f := figure{notes: []string{l.limitNote(n, len(m.Labels))}, height: head + total, stretch: min(6*float64(n), 80)}
	for _, v := range []float64{-1, -0.5, 0, 0.5, 1} {
		f.legend = append(f.legend, legendEntry{l.Exact(v, m.Format), func(c *canvas, b box) { l.matrixCell(c, b, v, !roomy) }})
	}
	f.draw = func(c *canvas, area box) {
		x, y := area.x+labelWidth+numberWidth+6, area.y+head
		for i, label := range labels {
			height := heights[i] + (area.h-head-total)/float64(n)
			c.text(strconv.Itoa(i+1), x+(float64(i)+0.5)*cell, area.y+head-4, axisText, centre)
			c.text(strconv.Itoa(i+1), x-4, y+height/2+axisText.middle(), axisText, right)
			label.draw(c, area.x+labelWidth, y+(height-label.height())/2, right)
			for j, v := range m.Values[i][:n] {
				b := box{x + float64(j)*cell + 0.4, y + 0.4, cell - 0.8, height - 0.8}
				if i == j {
					c.path(hairline, point{b.x, b.y}, point{b.right(), b.bottom()})
					continue
				}
				if !doc.Known(v) {
					c.text(lang.Dash, b.x+b.w/2, y+height/2+digits.middle(), digits, centre)
					continue
				}
				if fill := l.matrixCell(c, b, v, !roomy); roomy {
					c.text(l.Number(v, m.Format), b.x+b.w/2, y+height/2+digits.middle(), digits.in(textOn(fill)), centre)
				}
			}
			y += height
		}
	}
	return f
}

// matrixCell fills a cell. Where there is no room for its number, a bar tells a negative value from a positive one in grey.
func (l *layout) matrixCell(c *canvas, b box, v float64, signed bool) color.RGBA {
	size := min(math.Abs(v), 1)
	fill := mix(tint(l.accent, 0.03+0.85*size), l.accent, 0.85*size*size)
	if v < 0 {
		fill = mix(white, orange, 0.03+0.97*size)
	}
	c.rect(b, fill)
	if v < 0 && signed {
		c.horizontal(b.x+b.w/2-1.8, b.y+b.h/2, 3.6, pen{colour: grey, width: 0.6})
	}
	return fill
}
