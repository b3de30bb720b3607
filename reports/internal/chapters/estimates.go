package chapters

import (
	"atalaya/internal/calendar"
	"atalaya/internal/snapshot"
	"atalaya/reports/internal/doc"
)

// estimate is a row of the view estimates. What is NULL there is NaN here.
type estimate struct {
	Entity          entity
	Term            string
	Value, StdError float64
}

// estimates is a model's rows, in the order in which the analysis gave them.
type estimates []estimate

func (e *edition) estimates(model string) estimates {
	var rows []struct {
		Entity          entity
		Term            string
		Value, StdError snapshot.Number
	}
	e.query(&rows, "estimates", model)
	list := make(estimates, len(rows))
	for i, row := range rows {
		list[i] = estimate{row.Entity, row.Term, float64(row.Value), float64(row.StdError)}
	}
	return list
}

// models lists the models whose names begin with a prefix, in the order in which they were given.
func (e *edition) models(prefix string) []string {
	var names []string
	e.query(&names, "models", prefix)
	return names
}

// find returns one estimate. If there is none, its numbers are NaN.
func (list estimates) find(who entity, term string) estimate {
	for _, x := range list {
		if x.Entity == who && x.Term == term {
			return x
		}
	}
	return estimate{who, term, missing, missing}
}

// value is find for the value alone.
func (list estimates) value(who entity, term string) float64 { return list.find(who, term).Value }

// count returns a count of the system's, or 0 if there is none.
func (list estimates) count(term string) int {
	if n := list.value(system, term); doc.Known(n) {
		return int(n)
	}
	return 0
}

// date returns a date of the system's, which is stored as the number yyyymmdd.
func (list estimates) date(term string) calendar.Date {
	n := list.count(term)
	return calendar.New(n/10000, n/100%100, n%100)
}

// terms is a model's values by entity and term, for use on every row of a long table.
type terms map[entity]map[string]float64

func (e *edition) terms(model string) terms {
	t := terms{}
	for _, x := range e.estimates(model) {
		if t[x.Entity] == nil {
			t[x.Entity] = map[string]float64{}
		}
		t[x.Entity][x.Term] = x.Value
	}
	return t
}

// value returns one estimate, or NaN.
func (t terms) value(who entity, term string) float64 {
	if v, ok := t[who][term]; ok {
		return v
	}
	return missing
}

// count returns a count of the system's, or 0.
func (t terms) count(term string) int { return int(t[system][term]) }

// matrix lays out a model whose terms are the codes of entities.
func (e *edition) matrix(t terms, entities []entity) doc.Matrix {
	matrix := doc.Matrix{Format: doc.Number(2), Labels: e.names(entities)}
	for _, a := range entities {
		row := make([]float64, len(entities))
		for j, b := range entities {
			row[j] = t.value(a, string(b))
		}
		matrix.Values = append(matrix.Values, row)
	}
	return matrix
}
