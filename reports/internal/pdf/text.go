package pdf

import (
	"image/color"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// style is a way to set text. Sizes, like all lengths here, are in points.
type style struct {
	face    face
	size    float64
	leading float64
	colour  color.RGBA
}

func (s style) in(colour color.RGBA) style {
	s.colour = colour
	return s
}

func (s style) bold() style {
	if s.face == sans || s.face == serif {
		s.face++
	}
	return s
}

func (s style) sized(size float64) style {
	s.size, s.leading = size, s.leading*size/s.size
	return s
}

// baseline is the distance from the top of a line to its baseline.
func (s style) baseline() float64 { return s.leading/2 + s.middle() }

// middle is half the height of a capital: added to a y, it centres text on it.
func (s style) middle() float64 { return 0.35 * s.size }

// tidy composes accents, turns any white space but a no-break space into a space, and drops what has no shape.
func tidy(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r < 0x7F && r >= ' ', r == '\u00A0':
			return r
		case unicode.IsSpace(r):
			return ' '
		case unicode.In(r, unicode.Cc, unicode.Cf):
			return -1
		}
		return r
	}, norm.NFC.String(text))
}

func (s style) width(text string) float64 {
	advances := typefaces()[s.face].advances
	var ems float64
	for _, r := range tidy(text) {
		advance, ok := advances[r]
		if !ok {
			advance = advances[replacement]
		}
		ems += advance
	}
	return ems * s.size
}

func words(text string) []string {
	return strings.FieldsFunc(tidy(text), func(r rune) bool { return r == ' ' })
}

// widestWord is the least width in which the text wraps without breaking a word.
func (s style) widestWord(text string) float64 {
	var widest float64
	for _, word := range words(text) {
		widest = max(widest, s.width(word))
	}
	return widest
}

// slack absorbs rounding when a text is fitted into its own measured width.
const slack = 0.01

// wrap breaks text into lines. A newline forces a break, and a word wider than a line is split.
func (s style) wrap(text string, width float64) []string {
	var lines []string
	for part := range strings.SplitSeq(text, "\n") {
		lines = append(lines, s.wrapAfter(part, 0, width)...)
	}
	return lines
}

// wrapAfter is wrap for one paragraph whose first line is partly taken.
func (s style) wrapAfter(text string, taken, width float64) []string {
	var lines []string
	line, space := "", s.width(" ")
	flush := func() { lines, line, taken = append(lines, line), "", 0 }
	for _, word := range words(text) {
		size := s.width(word)
		if line != "" && taken+space+size <= width+slack {
			line, taken = line+" "+word, taken+space+size
			continue
		}
		if line != "" || taken > 0 && taken+size > width+slack {
			flush()
		}
		if size <= width+slack {
			line, taken = word, taken+size
			continue
		}
		for _, r := range word {
			if size := s.width(string(r)); line != "" && taken+size > width {
				flush()
			}
			line, taken = line+string(r), taken+s.width(string(r))
		}
	}
	if line != "" {
		flush()
	}
	return s.withoutRunt(lines, width)
}

// withoutRunt gives a very short last line of running text one more word from the line above.
func (s style) withoutRunt(lines []string, width float64) []string {
	last := len(lines) - 1
	if last < 1 || width < 200 || s.width(lines[last]) > 45 {
		return lines
	}
	if cut := strings.LastIndexByte(lines[last-1], ' '); cut > 0 && s.width(lines[last-1][cut:]) < 90 {
		lines[last-1], lines[last] = lines[last-1][:cut], lines[last-1][cut+1:]+" "+lines[last]
	}
	return lines
}

// balance wraps a heading into lines of about equal length, so that no word is left alone on the last.
func (s style) balance(text string, width float64) []string { return s.balanceAfter(text, 0, width) }

func (s style) balanceAfter(text string, taken, width float64) []string {
	lines := s.wrapAfter(text, taken, width)
	for narrower := width * 0.96; len(lines) > 1 && narrower > max(0.8*width, s.widestWord(text)); narrower *= 0.96 {
		trial := s.wrapAfter(text, taken, narrower)
		if len(trial) > len(lines) {
			break
		}
		lines = trial
	}
	return lines
}

// shorten ends the text with an ellipsis if it is wider than a line. It is for
// running headers, whose whole text is on the cover.
func (s style) shorten(text string, width float64) string {
	if s.width(text) <= width {
		return text
	}
	return s.wrap(text, width-s.width("…"))[0] + "…"
}

// passage is wrapped text.
type passage struct {
	style style
	lines []string
}

func (s style) set(text string, width float64) passage { return passage{s, s.wrap(text, width)} }

func (p passage) height() float64 { return float64(len(p.lines)) * p.style.leading }

func (p passage) width() float64 {
	var widest float64
	for _, line := range p.lines {
		widest = max(widest, p.style.width(line))
	}
	return widest
}

// draw sets the passage from its top, and returns its bottom.
func (p passage) draw(c *canvas, x, top float64, align alignment) float64 {
	for i, line := range p.lines {
		c.text(line, x, top+float64(i)*p.style.leading+p.style.baseline(), p.style, align)
	}
	return top + p.height()
}
