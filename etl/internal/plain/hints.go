package plain

import (
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"atalaya/etl/internal/cell"
	"atalaya/etl/internal/table"
	"atalaya/internal/catalog"
)

// ErrNeedsItem is in the fault of a table that needs an --item of its own.
var ErrNeedsItem = errors.New("name the figure with --item")

// namedItem returns the item that the file is named for. A name is only ever
// a hint, since a file is known by its bytes.
func (p *reader) namedItem() (catalog.Item, bool) {
	name := p.table.Name()
	return Item(strings.TrimSuffix(name, path.Ext(name)))
}

func (p *reader) askForItem(example string) error {
	if item, ok := p.namedItem(); ok {
		example = "--item " + item.String()
		if item.Describe().Unit == catalog.Money {
			example += " (with --scale if it is in thousands or millions)"
		}
	}
	return fmt.Errorf("%w, such as %s", ErrNeedsItem, example)
}

// likelyRate gives the flags for a column that is taken to be an interest rate.
func (p *reader) likelyRate(column int) string {
	const flags = "--item repo_rate or --item risk_free_rate"
	if slices.ContainsFunc(p.below, func(row table.Row) bool {
		amount, err := cell.NewParser("", "").Number(row.At(column))
		return err == nil && amount.Value > 1
	}) {
		return flags + ", with --scale 0.01 if it is in percent"
	}
	return flags
}

// misnamed catches one --item given to a folder of matrices, which would all be read as that item.
// A file that the user named is believed: "equity.csv" may hold share prices.
func (p *reader) misnamed(item catalog.Item) bool {
	named, ok := p.namedItem()
	return ok && named != item && !p.Named
}

func (p *reader) refuseMisnamed(item catalog.Item) (shape, bool) {
	return p.refuse(absent, "--item says %s, but the file is named for another; %w", item, p.askForItem(""))
}

var quotes = newVocabulary(map[bool]string{true: "open, high, low, close, adj close, last, price, volume, vol, " +
	"apertura, máximo, mínimo, cierre, último, precio, volumen, abertura, máxima, mínima, fechamento, preço"}, func(bool) string { return "" })

// holdsQuotes tells a download of one share's prices from a matrix. OPEN and LOW alone may be tickers.
func (p *reader) holdsQuotes(columns []int) bool {
	count := 0
	for _, column := range columns {
		if _, ok := quotes.find(p.At(column).Text); ok {
			count++
		}
	}
	return 2*count > len(columns)
}
