package chapters

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/snapshot"
	"atalaya/reports/internal/doc"
)

// missing stands for a value that is absent or undefined.
var missing = math.NaN()

// chartYears is how far back a chart goes.
const chartYears = 15

// chartStart is the first date that series and spread read.
func (e *edition) chartStart() calendar.Date { return e.period.MonthStart(1 - 12*chartYears) }

// series is an entity's values in order of date. An undefined one is NaN.
type series []doc.Point

// series returns an indicator of one entity, from chartStart on. Market indicators may run past the period.
func (e *edition) series(indicator string, who entity) series {
	key := [2]string{indicator, string(who)}
	if _, ok := e.read[key]; !ok {
		e.read[key] = e.points("series", indicator, string(who), string(e.chartStart()))
	}
	return slices.Clone(e.read[key])
}

func (e *edition) points(query string, parameters ...any) series {
	var rows []struct {
		Date  calendar.Date
		Value snapshot.Number
	}
	e.query(&rows, query, parameters...)
	s := make(series, len(rows))
	for i, row := range rows {
		s[i] = doc.Point{Date: row.Date, Value: float64(row.Value)}
	}
	return s
}

// last returns the last defined value, or NaN and no date.
func (s series) last() doc.Point {
	for _, p := range slices.Backward(s) {
		if doc.Known(p.Value) {
			return p
		}
	}
	return doc.Point{Value: missing}
}

// in returns the last value in the month of a date and not after it, or NaN.
func (s series) in(date calendar.Date) float64 {
	for _, p := range slices.Backward(s) {
		if date != "" && p.Date <= date && p.Date.Months() == date.Months() {
			return p.Value
		}
	}
	return missing
}

// before returns the value so many months before the last defined one, or NaN.
func (s series) before(months int) float64 {
	if last := s.last(); last.Date != "" {
		return s.in(last.Date.MonthEnd(-months))
	}
	return missing
}

// since returns the part of the series from a date on.
func (s series) since(date calendar.Date) series {
	i, _ := slices.BinarySearchFunc(s, date, func(p doc.Point, d calendar.Date) int { return cmp.Compare(p.Date, d) })
	return s[i:]
}

// reading is an entity's value on a date.
type reading struct {
	Entity entity
	Date   calendar.Date
	Value  float64
}

// readings is a cross-section, in the order of edition.compare. It has no undefined value.
type readings []reading

// across returns each entity's last value in the month of a date and not after it.
func (e *edition) across(indicator string, kind catalog.Kind, date calendar.Date) readings {
	if date == "" {
		return nil
	}
	var list readings
	e.query(&list, "across", indicator, string(kind), string(date.MonthStart(0)), string(date))
	slices.SortFunc(list, func(a, b reading) int { return e.compare(a.Entity, b.Entity) })
	return list
}

// lastDate returns the last date on which an entity of a kind has a value, or "".
func (e *edition) lastDate(indicator string, kind catalog.Kind) calendar.Date {
	key := string(kind) + " " + indicator
	if _, ok := e.lastDates[key]; !ok {
		var dates []calendar.Date
		e.query(&dates, "last_date", indicator, string(kind))
		e.lastDates[key] = cmp.Or(dates...)
	}
	return e.lastDates[key]
}

// of returns an entity's value, or NaN.
func (r readings) of(who entity) float64 {
	for _, x := range r {
		if x.Entity == who {
			return x.Value
		}
	}
	return missing
}

// index returns of as a function that does not search, for use on every row of a long table.
func (r readings) index() func(entity) float64 {
	values := make(map[entity]float64, len(r))
	for _, x := range r {
		values[x.Entity] = x.Value
	}
	return func(who entity) float64 {
		if v, ok := values[who]; ok {
			return v
		}
		return missing
	}
}

func (r readings) entities() []entity {
	entities := make([]entity, len(r))
	for i, x := range r {
		entities[i] = x.Entity
	}
	return entities
}

// sum adds up the values of those of some entities that have one.
func (r readings) sum(entities []entity) float64 {
	var total float64
	for _, x := range r {
		if slices.Contains(entities, x.Entity) {
			total += x.Value
		}
	}
	return total
}

// where returns the readings whose value passes a test, such as a rule's Fires.
func (r readings) where(test func(float64) bool) readings {
	return slices.DeleteFunc(slices.Clone(r), func(x reading) bool { return !test(x.Value) })
}

// ascending returns the readings from the lowest value to the highest.
func (r readings) ascending() readings {
	return slices.SortedStableFunc(slices.Values(r), func(a, b reading) int { return cmp.Compare(a.Value, b.Value) })
}

// descending returns the readings from the highest value to the lowest.
func (r readings) descending() readings {
	return slices.SortedStableFunc(slices.Values(r), func(a, b reading) int { return cmp.Compare(b.Value, a.Value) })
}

// tied returns the readings that print as the first does.
func (r readings) tied(f doc.Format) readings {
	return r.where(func(v float64) bool { return f.Round(v) == f.Round(r[0].Value) })
}

// spread returns, for each date from chartStart on, the median of an indicator
// across entities and the band that holds the middle half of them. A date with
// fewer than three entities has no band.
func (e *edition) spread(indicator string, kind catalog.Kind) (doc.Series, doc.Band) {
	values := map[calendar.Date][]float64{}
	var date string
	var value float64
	if text := e.sql("spread"); e.err == nil {
		e.fail(e.from.Each(e.ctx, func(row snapshot.Row) error {
			err := row.Scan(&date, &value)
			values[calendar.Date(date)] = append(values[calendar.Date(date)], value)
			return err
		}, text, indicator, string(kind), string(e.chartStart())))
	}
	median := doc.Series{Name: e.Say("spread.median." + string(kind))}
	band := doc.Band{Name: e.Say("spread.band." + string(kind))}
	for _, date := range slices.Sorted(maps.Keys(values)) {
		sorted := values[date]
		slices.Sort(sorted)
		median.Points = append(median.Points, doc.Point{Date: date, Value: quantile(sorted, 0.5)})
		if len(sorted) >= 3 {
			band.Spans = append(band.Spans, doc.Span{Date: date, Low: quantile(sorted, 0.25), High: quantile(sorted, 0.75)})
		}
	}
	return median, band
}

// quantile interpolates linearly, as every percentile in the product does.
func quantile(sorted []float64, p float64) float64 {
	whole, part := math.Modf(p * float64(len(sorted)-1))
	low := sorted[int(whole)]
	if part == 0 {
		return low
	}
	return low + part*(sorted[int(whole)+1]-low)
}
