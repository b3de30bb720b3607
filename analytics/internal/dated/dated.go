// Package dated looks up what was known on a day.
package dated

import (
	"sort"

	"atalaya/internal/calendar"
)

// Point is a value and its date.
type Point struct {
	Date  calendar.Date
	Value float64
}

// Age returns the days from the point's date to a later one.
func (p Point) Age(on calendar.Date) int { return on.Days() - p.Date.Days() }

// Series holds points in order of date.
type Series []Point

// On returns the last point dated on or before a day, if there is one.
func (s Series) On(date calendar.Date) (Point, bool) {
	n := sort.Search(len(s), func(i int) bool { return s[i].Date > date })
	if n == 0 {
		return Point{}, false
	}
	return s[n-1], true
}
