package gee

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// InputError reports a panel or settings that are malformed.
type InputError struct {
	Problem string
}

func (e *InputError) Error() string { return e.Problem }

func badInput(format string, args ...any) error { return &InputError{fmt.Sprintf(format, args...)} }

// OutcomeError reports an outcome that is the same in every row.
type OutcomeError struct {
	Always bool // its one value
}

func (e *OutcomeError) Error() string {
	if e.Always {
		return "the outcome occurs in every row, so there is nothing to explain"
	}
	return "the outcome never occurs, so there is nothing to explain"
}

// CollinearityError names the first term that is a linear combination of the
// intercept and the terms before it. The model without it is the same model.
type CollinearityError struct {
	Term string
	With []string // the terms in the combination; none if Term is constant
}

func (e *CollinearityError) Error() string {
	if len(e.With) == 0 {
		return e.Term + " is constant, and so collinear with the intercept"
	}
	return e.Term + " is collinear with " + strings.Join(e.With, ", ")
}

// SeparationError names terms that together predict the outcome without error
// in some or all rows, so that their coefficients cannot be estimated.
type SeparationError struct {
	Terms []string
}

func (e *SeparationError) Error() string {
	subject := strings.Join(e.Terms, ", ")
	if len(e.Terms) > 1 {
		subject = "a combination of " + subject
	}
	return "separation: " + subject + " predicts the outcome perfectly in some or all rows, so the effect cannot be estimated"
}

// ConvergenceError reports that the coefficients did not settle.
type ConvergenceError struct {
	Iterations int
}

func (e *ConvergenceError) Error() string {
	return fmt.Sprintf("the estimates did not converge by iteration %d", e.Iterations)
}

func (s Settings) check() error {
	switch {
	case s.Link != Probit && s.Link != Logit:
		return badInput("there is no link %q", s.Link)
	case s.Correlation != Exchangeable && s.Correlation != Independent && s.Correlation != AR1:
		return badInput("there is no correlation %q", s.Correlation)
	case s.Errors != Robust && s.Errors != Conventional:
		return badInput("there are no errors of kind %q", s.Errors)
	case s.MaxIterations < 0:
		return badInput("MaxIterations is negative")
	}
	return nil
}

func (p Panel) check(s Settings) error {
	n := len(p.Outcome)
	switch {
	case n == 0:
		return badInput("the panel has no rows")
	case len(p.Group) != n:
		return badInput("Group has %d rows and Outcome has %d", len(p.Group), n)
	case len(p.Period) != n && (len(p.Period) > 0 || s.Correlation == AR1):
		return badInput("Period has %d rows and Outcome has %d", len(p.Period), n)
	}
	names := map[string]bool{Intercept: true}
	for _, term := range p.Terms {
		if names[term.Name] {
			return badInput("two terms are named %q", term.Name)
		}
		names[term.Name] = true
		if err := term.check(n); err != nil {
			return err
		}
	}
	if !slices.Contains(p.Outcome, !p.Outcome[0]) {
		return &OutcomeError{Always: p.Outcome[0]}
	}
	return nil
}

func (t Term) check(rows int) error {
	if len(t.Values) != rows {
		return badInput("%s has %d rows and Outcome has %d", t.Name, len(t.Values), rows)
	}
	for i, x := range t.Values {
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return badInput("%s is %v at index %d", t.Name, x, i)
		}
		if t.Factor != "" && x != 0 && x != 1 {
			return badInput("the dummy %s is %v at index %d, and not 0 or 1", t.Name, x, i)
		}
	}
	return nil
}
