package plain

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"atalaya/etl/internal/cell"
	"atalaya/etl/internal/table"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
	"atalaya/internal/words"
)

// target is where the numbers under one name go: to an item, or else to an account.
type target struct {
	name    string
	isItem  bool
	item    catalog.Item
	unit    catalog.Unit
	economy bool
	scale   float64
	account int32
	doubted bool // a notice has questioned its figures
}

// target returns the target that a cell names.
func (p *reader) target(row table.Row, column int) *target {
	name := row.At(column).Code()
	p.checkEncoding(row, column)
	if item, ok := Item(name); ok {
		return p.itemTarget(name, item)
	}
	folded := words.Fold(name)
	if p.lines[folded] == nil {
		to := &target{name: strings.Clone(name), scale: 1, account: p.Batch.Account(record.Account{Code: name, Label: name})}
		if p.Options.Item == "" && p.has(entityRole) {
			to.scale = cmp.Or(p.Options.Scale, 1)
		}
		p.lines[folded], p.accounts = to, append(p.accounts, to.name)
	}
	return p.lines[folded]
}

// itemTarget returns the target for an item. --scale applies to the item that --item names, or else to money.
func (p *reader) itemTarget(name string, item catalog.Item) *target {
	to := &target{name: item.String(), isItem: true, item: item, unit: item.Describe().Unit, economy: isEconomy(item), scale: 1}
	mapping := fmt.Sprintf("%s = %s", item, name)
	if named, ok := Item(p.Options.Item); p.Options.Scale != 0 && (ok && named == item || !ok && to.unit == catalog.Money) {
		to.scale, p.scaled = p.Options.Scale, true
		mapping += fmt.Sprintf(" x %s", record.AppendNumber(nil, to.scale))
	}
	if to.unit == catalog.Fraction && to.scale == 1 && strings.Contains(name, "%") {
		p.notice("%s looks like percent, but %s is a fraction; unless its cells have a %% sign, it needs --scale 0.01.", cell.Quote(name), item)
	}
	if item.IsFlow() {
		mapping += fmt.Sprintf(" (%s)", p.basis())
	}
	p.items |= item.Bit()
	p.layout.Mapped = append(p.layout.Mapped, mapping)
	return to
}

func (p *reader) basis() catalog.Basis {
	return cmp.Or(catalog.Basis(p.Options.Flows), catalog.YearToDate)
}

// put stores the number in a cell, unless it is missing.
func (p *reader) put(row table.Row, column int, entity subject, date calendar.Date, to *target) {
	if entity.standing == total {
		return
	}
	value, ok := p.valueOf(row, column, to)
	if !ok {
		return
	}
	if to.economy {
		entity = economy
	}
	id, ok := p.owner(row, entity, to)
	if !ok {
		return
	}
	s := p.Batch.Statement(record.Key{Subject: id, Date: date})
	figure := record.Figure{Value: value, Place: p.part.Place(row.Number, column)}
	var earlier record.Figure
	var conflict bool
	if to.isItem {
		earlier, conflict = s.Put(to.item, figure)
		if to.item.IsFlow() {
			s.Basis = p.basis()
		}
	} else {
		var line record.Line
		line, conflict = s.PutLine(record.Line{Value: value, Place: figure.Place, Account: to.account})
		earlier = record.Figure{Value: line.Value, Place: line.Place}
	}
	if conflict {
		remedy := "delete or correct one"
		if other := p.Batch.Parts[earlier.Place.Part]; other.Member == p.table.Member && other.Sheet != p.table.Sheet {
			remedy += ", or choose a sheet with --sheet"
		}
		p.fault(row, column, "%s gives a second value for %s of %s on %s, after %s in %s; %s", cell.Quote(row.At(column).Text),
			to.name, p.Batch.Subjects[id].Code, date, record.AppendNumber(nil, earlier.Value), p.Refer(p.table, earlier.Place), remedy)
	}
}

// valueOf returns the scaled number in a cell, unless it is missing or at fault.
func (p *reader) valueOf(row table.Row, column int, to *target) (float64, bool) {
	c := row.At(column)
	amount, err := p.parser.Number(c)
	if err != nil && to.unit == catalog.Flag {
		if flag, ok := flags.find(c.Text); ok {
			return flag, true
		}
	}
	value := amount.Value
	// A percent sign has already said what --scale 0.01 would.
	if !amount.Percent || to.isItem && to.unit != catalog.Fraction {
		value = cell.Scale(value, to.scale)
	}
	switch {
	case err != nil:
		p.fault(row, column, "%w", err)
	case amount.Missing:
	case math.IsInf(value, 0):
		p.fault(row, column, "%s is too large once it is scaled; check it, and --scale", cell.Quote(c.Text))
	case amount.Percent && c.Kind != cell.Percent && to.isItem && to.unit != catalog.Fraction:
		p.fault(row, column, "%s is a percentage, but the unit of %s is %s; give the figure itself, or rename it", cell.Quote(c.Text), to.name, to.unit)
	case to.unit == catalog.Flag && value != 0 && value != 1:
		p.fault(row, column, "%s is neither 0 nor 1, as %s must be; correct it", cell.Quote(c.Text), to.name)
	default:
		if value < 0 || to.unit == catalog.Fraction {
			p.doubt(to, value)
		}
		return value, true
	}
	return 0, false
}

// doubt tells of a figure that follows another convention than the item's.
func (p *reader) doubt(to *target, value float64) {
	switch {
	case !to.isItem || to.doubted:
		return
	case value > 2 && to.scale == 1 && to.item != catalog.EquityVolatility:
		p.notice("%s is a fraction, and some values are over 200%%. If they are in percent, retract this load, and add --item %[1]s --scale 0.01.", to.name)
	case value < 0 && (to.item == catalog.Provisions || to.item == catalog.AdminExpenses || to.item == catalog.InterestExpense):
		p.notice("Some values of %s are negative. Provisions and expenses are positive amounts; if the file gives them a minus sign, remove it.", to.name)
	default:
		return
	}
	to.doubted = true
}

// describeAccounts reports the names that are no item, each with the item that it may have meant.
func (p *reader) describeAccounts() {
	if len(p.accounts) == 0 {
		return
	}
	const most = 8
	names := make([]string, len(p.accounts))
	for i, name := range p.accounts {
		// Finding the nearest item is slow for a whole chart of accounts, and of little use there.
		if names[i] = cell.Quote(name); i < 200 {
			names[i] += fmt.Sprintf(" (nearest item: %s)", NearestItem(name))
		}
		p.layout.LeftOver = append(p.layout.LeftOver, names[i]+": kept in accounts")
	}
	scaled := ""
	if p.lines[words.Fold(p.accounts[0])].scale != 1 {
		scaled, p.scaled = ", multiplied by --scale", true
	}
	p.notice("Not an item, so kept in accounts only%s: %s.", scaled, list(names, most))
}
