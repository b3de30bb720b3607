package pdf

import "image/color"

// canvas records one page. Nothing reaches the PDF until every page is laid
// out, so that the contents can give page numbers and tests can measure the pages.
// The origin is the top left corner.
type canvas struct {
	shapes    []shape
	texts     []text // drawn over all shapes
	links     []link
	bookmarks []bookmark
	logo      box
	fill      float64 // the share of the text area that is used
}

type point struct{ x, y float64 }

type box struct{ x, y, w, h float64 }

func (b box) right() float64  { return b.x + b.w }
func (b box) bottom() float64 { return b.y + b.h }

// pen strokes a line. The zero pen draws nothing.
type pen struct {
	colour color.RGBA
	width  float64
	dash   []float64
}

// shape is a path or, if it has a radius, a circle about its one point. It is filled unless fill is the zero colour.
type shape struct {
	points []point
	radius float64
	fill   color.RGBA
	pen    pen
}

type text struct {
	content string
	at      point // the left end of the baseline
	style   style
	upright bool // it reads upwards
}

type link struct {
	area    box
	section int
}

type bookmark struct {
	title string
	level int
	y     float64
}

// alignment is the share of a text's width that lies to the left of its x.
type alignment float64

const (
	left   alignment = 0
	centre alignment = 0.5
	right  alignment = 1
)

func (c *canvas) text(content string, x, baseline float64, s style, align alignment) {
	if content = tidy(content); content != "" {
		c.texts = append(c.texts, text{content, point{x - float64(align)*s.width(content), baseline}, s, false})
	}
}

// upright sets a passage reading upwards from a foot, centred on x.
func (c *canvas) upright(p passage, x, foot float64) {
	for i, line := range p.lines {
		c.texts = append(c.texts, text{line, point{x - p.height()/2 + float64(i)*p.style.leading + p.style.baseline(), foot}, p.style, true})
	}
}

// label is text on a patch of white, for where a line may pass behind it.
func (c *canvas) label(content string, x, middle float64, s style, align alignment) {
	width := s.width(content)
	c.rect(box{x - float64(align)*width - 1, middle - 0.55*s.size, width + 2, 1.1 * s.size}, white)
	c.text(content, x, middle+s.middle(), s, align)
}

func (c *canvas) path(p pen, points ...point) {
	c.shapes = append(c.shapes, shape{points: points, pen: p})
}

func (c *canvas) horizontal(x, y, width float64, p pen) { c.path(p, point{x, y}, point{x + width, y}) }

func (c *canvas) vertical(x, y, height float64, p pen) { c.path(p, point{x, y}, point{x, y + height}) }

func (c *canvas) polygon(fill color.RGBA, points ...point) {
	c.shapes = append(c.shapes, shape{points: points, fill: fill})
}

func (c *canvas) rect(b box, fill color.RGBA) {
	c.polygon(fill, point{b.x, b.y}, point{b.right(), b.y}, point{b.right(), b.bottom()}, point{b.x, b.bottom()})
}

func (c *canvas) circle(at point, radius float64, fill color.RGBA, p pen) {
	c.shapes = append(c.shapes, shape{[]point{at}, radius, fill, p})
}

// triangle has its tip at a point, and points along the unit vector (dx, dy).
func (c *canvas) triangle(tip point, dx, dy, size float64, fill color.RGBA) {
	base, half := point{tip.x - dx*size, tip.y - dy*size}, 0.58*size
	c.polygon(fill, tip, point{base.x - dy*half, base.y + dx*half}, point{base.x + dy*half, base.y - dx*half})
}
