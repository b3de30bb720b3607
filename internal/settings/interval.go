package settings

import (
	"strconv"
	"strings"
)

// interval is the value of a range tag. An empty bound is no bound.
type interval struct {
	low, high         string
	lowOpen, highOpen bool
}

func parseInterval(tag string) interval {
	low, high, _ := strings.Cut(tag[1:len(tag)-1], ",")
	return interval{low, high, tag[0] == '(', tag[len(tag)-1] == ')'}
}

func (i interval) holds(x float64) bool {
	if low, err := strconv.ParseFloat(i.low, 64); err == nil && (x < low || i.lowOpen && x == low) {
		return false
	}
	high, err := strconv.ParseFloat(i.high, 64)
	return err != nil || x < high || !i.highOpen && x == high
}

func (i interval) String() string {
	var parts []string
	add := func(bound string, open bool, whenOpen, whenClosed string) {
		switch {
		case bound == "":
		case open:
			parts = append(parts, whenOpen+bound)
		default:
			parts = append(parts, whenClosed+bound)
		}
	}
	add(i.low, i.lowOpen, "above ", "at least ")
	add(i.high, i.highOpen, "below ", "at most ")
	return strings.Join(parts, " and ")
}
