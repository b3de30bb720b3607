package profile

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"
)

// term is one account, or one range of accounts, in a sum.
type term struct {
	text     string // as written, without its sign
	sign     float64
	code     string    // the key of an account's code, or of the first in a range
	last     string    // the last code of a range
	path     []pattern // the labels of its parents, outermost first, and then its own
	optional bool      // it is zero where the table lacks it
}

const maxNesting = 20

// sumParser reads this grammar:
//
//	sum  = [sign] part {sign part}
//	part = "(" sum ")" | (code | code ".." code | "[" label {">" label} "]") ["?"]
type sumParser struct {
	rest  string
	terms []term
}

// parseSum returns the terms of a sum in the order in which they are written.
func parseSum(text string) ([]term, error) {
	p := &sumParser{rest: text}
	if err := p.sum(1, 0); err != nil {
		return nil, err
	}
	if p.skipSpace(); p.rest != "" {
		return nil, fmt.Errorf("+ or - is needed before %q; write a label in square brackets, as [Total activo]", p.rest)
	}
	return p.terms, nil
}

func (p *sumParser) skipSpace() { p.rest = strings.TrimLeftFunc(p.rest, unicode.IsSpace) }

func (p *sumParser) take(marks ...string) bool {
	p.skipSpace()
	for _, mark := range marks {
		if rest, ok := strings.CutPrefix(p.rest, mark); ok {
			p.rest = rest
			return true
		}
	}
	return false
}

func (p *sumParser) sum(outer float64, depth int) error {
	for first := true; ; first = false {
		sign := outer
		if p.take("-", "−", "–") {
			sign = -outer
		} else if !p.take("+") && !first {
			return nil
		}
		if err := p.part(sign, depth); err != nil {
			return err
		}
	}
}

func (p *sumParser) part(sign float64, depth int) error {
	if p.take("(") {
		if depth == maxNesting {
			return errors.New("it has too many parentheses")
		}
		if err := p.sum(sign, depth+1); err != nil {
			return err
		}
		if !p.take(")") {
			return errors.New("a parenthesis is not closed")
		}
		return nil
	}
	t, start := term{sign: sign}, p.rest
	read := p.codes
	if p.take("[") {
		read = p.label
	}
	if err := read(&t); err != nil {
		return err
	}
	t.text = strings.TrimSpace(start[:len(start)-len(p.rest)])
	t.optional = p.take("?")
	p.terms = append(p.terms, t)
	return nil
}

func (p *sumParser) label(t *term) error {
	inside, rest, closed := strings.Cut(p.rest, "]")
	if !closed {
		return errors.New("a square bracket is not closed")
	}
	p.rest, t.code = rest, strings.TrimSpace(inside)
	// The spaces tell a parent's mark from that in "Vencida >90 días".
	for step := range strings.SplitSeq(strings.Join(strings.Fields(inside), " "), " > ") {
		label := newPattern(step)
		if !label.given() {
			return fmt.Errorf("[%s] lacks a label", inside)
		}
		t.path = append(t.path, label)
	}
	return nil
}

var codePattern = regexp.MustCompile(`^[\pL\d_]+(?:[./][\pL\d_]+)*`)

func (p *sumParser) code() string {
	p.skipSpace()
	code := codePattern.FindString(p.rest)
	p.rest = p.rest[len(code):]
	return code
}

func (p *sumParser) codes(t *term) error {
	switch t.code = p.code(); {
	case t.code == "" && p.rest == "":
		return errors.New("an account is missing at its end")
	case t.code == "":
		return fmt.Errorf("an account is missing before %q", p.rest)
	case !p.take(".."):
		return nil
	}
	if t.last = p.code(); len(t.last) != len(t.code) || t.last < t.code {
		return fmt.Errorf("%s..%s is not a range; give two codes of one length, the lower first", t.code, t.last)
	}
	return nil
}
