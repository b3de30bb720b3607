// Package twosample measures how well a value tells cases from the rest, in a
// panel where the rows of one group are not independent.
package twosample

import "math"

// Observation is one row. Groups are numbered from 0.
type Observation struct {
	Value float64
	Group int32
	Case  bool
}

// Side describes the cases, or the rest.
type Side struct {
	N        int
	Mean, SD float64 // NaN with too few rows
}

// Means compares the mean of the cases with that of the rest.
type Means struct {
	Cases, Rest Side
	Difference  float64 // cases less rest
	StdError    float64 // clustered by group; NaN unless each side has two groups
}

// T returns the t statistic of the difference.
func (m Means) T() float64 { return m.Difference / m.StdError }

// CompareMeans is the regression of the value on a dummy for the cases, with the
// sandwich error times G / (G - 1) x (N - 1) / (N - 2), as in Stata's vce(cluster).
func CompareMeans(rows []Observation) Means {
	m := Means{Cases: describe(rows, true), Rest: describe(rows, false), StdError: math.NaN()}
	m.Difference = m.Cases.Mean - m.Rest.Mean
	groups := countByGroup(rows)
	influence := make([]float64, len(groups))
	for _, row := range rows {
		if row.Case {
			influence[row.Group] += (row.Value - m.Cases.Mean) / float64(m.Cases.N)
		} else {
			influence[row.Group] -= (row.Value - m.Rest.Mean) / float64(m.Rest.N)
		}
	}
	if count := CountGroups(rows); count.WithCases > 1 && count.WithRest > 1 {
		variance := 0.0
		for _, x := range influence {
			variance += x * x
		}
		g, n := float64(count.All), float64(len(rows))
		m.StdError = math.Sqrt(variance * g / (g - 1) * (n - 1) / (n - 2))
	}
	return m
}

func describe(rows []Observation, cases bool) Side {
	var side Side
	var sum, squares float64
	for _, row := range rows {
		if row.Case == cases {
			side.N++
			sum += row.Value
		}
	}
	side.Mean = sum / float64(side.N)
	for _, row := range rows {
		if row.Case == cases {
			squares += (row.Value - side.Mean) * (row.Value - side.Mean)
		}
	}
	side.SD = math.Sqrt(squares / float64(max(side.N-1, 0)))
	return side
}

// Groups counts the groups that have a row, a case, and a row that is no case.
type Groups struct {
	All, WithCases, WithRest int
}

// CountGroups counts the groups of the rows.
func CountGroups(rows []Observation) (count Groups) {
	for _, group := range countByGroup(rows) {
		count.All += min(group.cases+group.rest, 1)
		count.WithCases += min(group.cases, 1)
		count.WithRest += min(group.rest, 1)
	}
	return count
}

type tally struct{ cases, rest int }

func countByGroup(rows []Observation) []tally {
	var groups []tally
	for _, row := range rows {
		for int(row.Group) >= len(groups) {
			groups = append(groups, tally{})
		}
		if row.Case {
			groups[row.Group].cases++
		} else {
			groups[row.Group].rest++
		}
	}
	return groups
}
