package doc

import (
	"cmp"

	"atalaya/internal/calendar"
)

// Chart is a plot with its words. One with nothing to draw is left out.
type Chart struct {
	Number   string // set when the document is put together
	Title    string // the finding, as a sentence without its full stop
	Subtitle string // what is drawn; per cent, points, times or the scale of money is added to it
	Note     string
	Source   string // the chapter's if empty
	Half     bool   // two in a row stand side by side; one alone takes the whole width
	Optional bool   // last in the summary, and printed only if its page has room
	Plot     Plot
}

// Plot is one of Lines, Panels, Bars, Dots, Histogram and Matrix.
type Plot interface {
	// Empty reports whether there is no value to draw.
	Empty() bool
}

// Point is a dated value.
type Point struct {
	Date  calendar.Date
	Value float64
}

// Series is a line, in order of date. It breaks at a NaN and wherever dates are missing.
type Series struct {
	Name   string
	Points []Point
	Muted  bool // thin and grey: context for the others
}

// Span is the two edges of a band on one date.
type Span struct {
	Date      calendar.Date
	Low, High float64
}

// Band is a shaded range behind the lines.
type Band struct {
	Name  string
	Spans []Span
}

// Mark is a labelled value on the axis of values: a threshold, a limit, a percentile.
type Mark struct {
	Label string
	Value float64
}

// Event is a labelled date.
type Event struct {
	Label string
	Date  calendar.Date
}

// Range fixes an axis. Its zero value leaves the axis to the renderer, which
// clips far outliers. Whatever falls outside an axis is marked at its edge.
type Range struct{ Min, Max float64 }

// Fixed reports whether the range is set.
func (r Range) Fixed() bool { return r.Max > r.Min }

// Lines draws up to four series over time.
type Lines struct {
	Title      string // of a panel
	Format     Format
	Series     []Series
	Band       Band
	Thresholds []Mark
	Events     []Event // those outside the dates drawn are passed over
	Range      Range
	FromZero   bool
}

// Panels is up to twelve small multiples, with one legend: a name has the same style in all of them.
type Panels struct {
	Panels    []Lines
	SameScale bool
	Across    int // how many stand in a row; 0 leaves it to the renderer
}

// Category is a row of Bars or Dots.
type Category struct {
	Label     string
	Values    []float64 // one for each of the plot's Names
	Low, High float64   // with Dots.Interval, the ends of the line through the first value
	Highlight bool      // drawn in the colour of an alert
}

// Bars draws horizontal bars in the order given, up to three to a category.
// The page shows the first MaxCategories and says so; the workbook has all.
type Bars struct {
	Format     Format
	Names      []string // of the values; one needs no name
	Categories []Category
	Thresholds []Mark
	Range      Range
}

// Dots draws a dot for each category: alone, with its interval, or two joined (before and after).
type Dots struct {
	Format     Format
	Names      []string // of the values; of two, the first is hollow and the second solid
	Interval   string   // names the interval, such as "90% interval"; empty if there is none
	Categories []Category
	Thresholds []Mark
	Range      Range
}

// MaxCategories is the most rows that a page shows of Bars, Dots or a Matrix, and fewer in half its width.
const MaxCategories = 25

// Bin is a column of a histogram.
type Bin struct{ From, To, Height float64 }

// Histogram draws a distribution, with markers along it.
type Histogram struct {
	Format       Format // of the bins' edges and the markers
	HeightFormat Format
	Axis         string // names the horizontal axis
	Bins         []Bin
	Markers      []Mark
	Log          bool // heights on a logarithmic scale, to show a thin tail
}

// Matrix is a square heat map of values from -1 to 1.
type Matrix struct {
	Format Format
	Labels []string
	Values [][]float64
}

// Empty implements Plot. Values on one date alone make no line.
func (l Lines) Empty() bool {
	var first calendar.Date
	for _, series := range l.Series {
		for _, p := range series.Points {
			if !Known(p.Value) {
				continue
			}
			if first = cmp.Or(first, p.Date); p.Date != first {
				return false
			}
		}
	}
	return true
}

// Empty reports whether the series has no value.
func (s Series) Empty() bool {
	for _, p := range s.Points {
		if Known(p.Value) {
			return false
		}
	}
	return true
}

// Empty implements Plot.
func (p Panels) Empty() bool {
	for _, panel := range p.Panels {
		if !panel.Empty() {
			return false
		}
	}
	return true
}

// Empty implements Plot.
func (b Bars) Empty() bool { return noValue(b.Categories) }

// Empty implements Plot.
func (d Dots) Empty() bool { return noValue(d.Categories) }

// Empty implements Plot.
func (h Histogram) Empty() bool {
	for _, bin := range h.Bins {
		if bin.Height > 0 && bin.To > bin.From {
			return false
		}
	}
	return true
}

// Empty implements Plot. One entity has nothing to be compared with.
func (m Matrix) Empty() bool { return len(m.Labels) < 2 }

func noValue(categories []Category) bool {
	for _, category := range categories {
		for _, v := range category.Values {
			if Known(v) {
				return false
			}
		}
	}
	return true
}
