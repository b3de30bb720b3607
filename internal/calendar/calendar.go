// Package calendar holds the one date type of the product and its month arithmetic.
package calendar

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Date is a day written YYYY-MM-DD, so that dates order as text does, in Go
// and in SQL. The empty Date means "none".
type Date string

// Latest is later than any date in a warehouse.
const Latest Date = "9999-12-31"

// New returns the given day. As in time.Date, values out of range roll over.
func New(year, month, day int) Date {
	return FromTime(time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC))
}

// FromTime returns the day of t in t's own zone.
func FromTime(t time.Time) Date { return Date(t.Format(time.DateOnly)) }

// EndOfMonth returns the last day of a month.
func EndOfMonth(year, month int) Date { return New(year, month+1, 0) }

// Year returns the year of d.
func (d Date) Year() int { return digits(d[0:4]) }

// Month returns the month of d, from 1 to 12.
func (d Date) Month() int { return digits(d[5:7]) }

// Day returns the day of the month.
func (d Date) Day() int { return digits(d[8:10]) }

// Time returns midnight UTC of d.
func (d Date) Time() time.Time {
	return time.Date(d.Year(), time.Month(d.Month()), d.Day(), 0, 0, 0, 0, time.UTC)
}

// MonthEnd returns the last day of the month that is n months after d's.
func (d Date) MonthEnd(n int) Date { return EndOfMonth(d.Year(), d.Month()+n) }

// MonthStart returns the first day of the month that is n months after d's.
func (d Date) MonthStart(n int) Date { return New(d.Year(), d.Month()+n, 1) }

// AddDays returns the day n days after d.
func (d Date) AddDays(n int) Date { return New(d.Year(), d.Month(), d.Day()+n) }

// Months numbers d's month, so that subtracting gives a distance in months.
func (d Date) Months() int { return 12*d.Year() + d.Month() - 1 }

// Days numbers d's day from 1970-01-01, so that subtracting gives a distance in days.
func (d Date) Days() int { return int(d.Time().Unix() / (24 * 60 * 60)) }

func digits(s Date) int {
	n := 0
	for i := range len(s) {
		n = 10*n + int(s[i]-'0')
	}
	return n
}

// ParseDay reads a day written YYYY-MM-DD.
func ParseDay(text string) (Date, error) {
	t, err := time.Parse(time.DateOnly, strings.TrimSpace(text))
	if err != nil {
		return "", fmt.Errorf("%q is not a date; write it as 2025-12-31", text)
	}
	return FromTime(t), nil
}

var periodPattern = regexp.MustCompile(`^(\d{4})(?:-?(0[1-9]|1[0-2])|[- ]?[QqTt]([1-4]))?$`)

// ParsePeriod reads a period as it is typed in a flag or a setting (2025,
// 2025Q4, 2025T4, 2025-12, 202512 or 2025-12-31) and returns its first and last days.
func ParsePeriod(text string) (first, last Date, err error) {
	if day, err := ParseDay(text); err == nil {
		return day, day, nil
	}
	parts := periodPattern.FindStringSubmatch(strings.TrimSpace(text))
	if parts == nil {
		return "", "", fmt.Errorf("%q is not a period; write it as 2025, 2025Q4, 2025-12 or 2025-12-31", text)
	}
	year, _ := strconv.Atoi(parts[1])
	from, to := 1, 12
	if month, err := strconv.Atoi(parts[2]); err == nil {
		from, to = month, month
	}
	if quarter, err := strconv.Atoi(parts[3]); err == nil {
		from, to = 3*quarter-2, 3*quarter
	}
	return New(year, from, 1), EndOfMonth(year, to), nil
}
