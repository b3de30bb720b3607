package cell

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"atalaya/internal/calendar"
)

// Parser reads the numbers and dates of one file, and learns from them its
// decimal mark and its order of day and month.
//
// Until a convention is known, a cell that could be read both ways gets the
// reading that the cells so far favour. When all have been read, Settle says
// whether that was right; only if it was not must the file be read again.
type Parser struct {
	mark, order convention
	count       convention // side 0 is that a small number beside a year is a month
	days        map[spelling]day
	last        spelling // rows mostly repeat the date of the row before
	lastDay     day
}

type spelling struct {
	text     string
	kind     Kind
	from1904 bool
}

// NewParser returns a parser for one file. The decimal mark is "." or ",", and
// the order "dmy" or "mdy"; either may be empty, to be learnt from the file.
func NewParser(decimal, order string) *Parser {
	p := &Parser{days: map[spelling]day{}}
	p.mark.fix(decimal == ".", decimal == ",")
	p.order.fix(order == "dmy", order == "mdy")
	return p
}

// Settle ends a first reading, and reports whether the file must be read
// again. In a second reading, a cell that the file leaves in doubt, or that
// goes against the rest, gives an error.
func (p *Parser) Settle() (again bool) {
	mark, order, count := p.mark.settle(), p.order.settle(), p.count.settle()
	return mark || order || count
}

// Conventions returns the decimal mark and the date order, each empty if nothing has shown it.
func (p *Parser) Conventions() (decimal, order string) {
	return p.mark.name(".", ","), p.order.name("dmy", "mdy")
}

// Number reads a cell as a number. An error quotes the cell and gives the remedy.
func (p *Parser) Number(c Cell) (Amount, error) {
	switch c.Kind {
	case Number, Percent:
		return Amount{Value: c.Value, Percent: c.Kind == Percent}, nil
	case Date:
		return Amount{}, fmt.Errorf("%s is a date where a number belongs; type the number again, in a cell formatted as one", Quote(c.Text))
	case Uncalculated:
		return Amount{}, errUncalculated
	}
	n, ok := scan(c.Text)
	switch {
	case !ok && (c.IsMissing() || isAccountingDash(c.Text)):
		return Amount{Missing: true}, nil
	case !ok:
		return Amount{}, fmt.Errorf("%s is not a number; correct it, or leave the cell empty if the figure is missing", Quote(c.Text))
	case n.point == n.comma:
		return Amount{Value: n.point, Percent: n.percent}, nil
	}
	point, comma := !math.IsNaN(n.point), !math.IsNaN(n.comma)
	if point && c.Kind == Bare && !p.mark.given {
		comma = false
	}
	side, ok := p.mark.choose(point, comma, c.Text)
	switch {
	case ok:
		return Amount{Value: [2]float64{n.point, n.comma}[side], Percent: n.percent}, nil
	case point && comma:
		return Amount{}, fmt.Errorf("%s could be %v or %v; pass --decimal , or --decimal .", Quote(c.Text), n.comma, n.point) //nolint:revive,staticcheck // the dot is the flag's value
	}
	name := p.mark.name("point", "comma")
	if p.mark.given {
		return Amount{}, fmt.Errorf("%s is not a number with a decimal %s; correct it, or check --decimal", Quote(c.Text), name)
	}
	return Amount{}, fmt.Errorf("%s does not fit the decimal %s of other cells, such as %s; write them all one way, or pass --decimal",
		Quote(c.Text), name, Quote(p.mark.example[side]))
}

var errUncalculated = errors.New("the formula was saved without its result; open the workbook in a spreadsheet and save it again")

// isAccountingDash matches the "$ -" that an accounting format shows, which is no more a figure than "-".
func isAccountingDash(text string) bool {
	before, after, ok := strings.Cut(text, "-")
	return ok && currency.MatchString(Trim(before+after))
}

func (p *Parser) dayOf(c Cell) day {
	key := spelling{c.Text, c.Kind, c.From1904}
	if key == p.last {
		return p.lastDay
	}
	d, ok := p.days[key]
	if !ok {
		// Timestamps may all differ, so the memo has a bound.
		if d = c.day(); len(p.days) < 1<<16 {
			p.days[spelling{strings.Clone(c.Text), c.Kind, c.From1904}] = d
		}
	}
	p.last, p.lastDay = key, d
	return d
}

// Date reads a cell as a day, or as a period's last day. An error quotes the cell and gives the remedy.
func (p *Parser) Date(c Cell) (calendar.Date, error) {
	d := p.dayOf(c)
	switch {
	case d.dayFirst != d.monthFirst:
	case d.dayFirst != "" && d.counts:
		if _, ok := p.count.choose(true, !d.proves, c.Text); !ok {
			return "", fmt.Errorf("%s could count months, quarters or half-years; write it as 2024-01, 2024Q1 or 2024H1", Quote(c.Text))
		}
		return d.dayFirst, nil
	case d.dayFirst != "":
		return d.dayFirst, nil
	case c.Kind == Uncalculated:
		return "", errUncalculated
	case c.Text == "":
		return "", errors.New("the date is empty; fill it in, or delete the row")
	case d.shaped:
		return "", fmt.Errorf("%s is not a possible date between %d and %d; correct it", Quote(c.Text), firstYear, lastYear)
	default:
		return "", fmt.Errorf("%s is not a date; write it as 2024-12-31, 2024-12, 2024Q4 or 2024", Quote(c.Text))
	}
	side, ok := p.order.choose(d.dayFirst != "", d.monthFirst != "", c.Text)
	switch {
	case ok:
		return [2]calendar.Date{d.dayFirst, d.monthFirst}[side], nil
	case d.dayFirst != "" && d.monthFirst != "":
		return "", fmt.Errorf("%s could be %s or %s; pass --date-order dmy or --date-order mdy", Quote(c.Text), d.dayFirst, d.monthFirst)
	}
	name := p.order.name("day", "month")
	if p.order.given {
		return "", fmt.Errorf("%s is not a date with the %s first; correct it, or check --date-order", Quote(c.Text), name)
	}
	return "", fmt.Errorf("%s does not have the %s first, as other dates do, such as %s; write them all one way",
		Quote(c.Text), name, Quote(p.order.example[side]))
}
