package store

import (
	"context"
	"fmt"
	"math"
	"strconv"

	"atalaya/internal/catalog"
	"atalaya/internal/ledger"
	"atalaya/internal/record"
)

// figureColumns counts the columns of the table figures.
const figureColumns = 9 + int(catalog.ItemCount)

func (a *appender) addFigures(ctx context.Context, load *pendingLoad) error {
	return withoutGuard(ctx, a.tx, "figures", len(load.Statements), func() error { return a.insertFigures(ctx, load) })
}

func (a *appender) insertFigures(ctx context.Context, load *pendingLoad) error {
	var (
		figures      = newInserter(ctx, a.tx, "figures", figureColumns)
		hash         digest
		values       [catalog.ItemCount]any
		row, sealed  []any
		originsBytes []byte
	)
	for _, s := range load.Statements {
		if s.Present == 0 {
			continue
		}
		next := 0
		for item := range catalog.ItemCount {
			if values[item] = nil; !s.Present.Has(item) {
				continue
			}
			value := s.Figures[next].Value
			if math.IsNaN(value) || math.IsInf(value, 0) {
				_ = figures.close()
				return fmt.Errorf("%s of %s on %s is not a finite number", item, load.Subjects[s.Subject].Code, s.Date)
			}
			values[item] = value
			next++
		}
		var whole int64
		if s.Whole {
			whole = 1
		}
		originsBytes = s.AppendOrigins(originsBytes[:0])
		origins, subject := any(string(originsBytes)), load.subjects[s.Subject]
		header := [...]any{string(s.Date), string(s.Filing), string(s.Basis), whole, int64(s.Present)}
		row = append(append(append(append(row[:0], nil, load.id, subject.id), header[:]...), values[:]...), origins)
		sealed = append(append(append(append(sealed[:0], subject.folded), header[:]...), origins), values[:]...)
		figures.add(row...)
		hash.add(sealed...)
	}
	hash.enter(load.seal, ledger.Figures)
	return figures.close()
}

func (a *appender) addLines(ctx context.Context, load *pendingLoad) error {
	accounts, err := a.addChart(ctx, load.Chart)
	if err != nil {
		return err
	}
	names := chartNames{}
	for i, account := range load.Chart {
		names.put(accounts[i], account)
	}
	var (
		lines = newInserter(ctx, a.tx, "account_lines", 5)
		hash  digest
		text  []byte
	)
	for _, s := range load.Statements {
		if len(s.Lines) == 0 {
			continue
		}
		text = append(text[:0], '[')
		for _, line := range s.Lines {
			text = strconv.AppendInt(append(text, '['), accounts[line.Account], 10)
			text = record.AppendNumber(append(text, ','), line.Value)
			text = append(line.Place.Append(append(text, ',', '"')), '"', ']', ',')
		}
		text[len(text)-1] = ']'
		stored, subject := string(text), load.subjects[s.Subject]
		lines.add(load.id, subject.id, string(s.Date), string(s.Filing), stored)
		hash.add(subject.folded, string(s.Date), string(s.Filing), names.spellOut(stored))
	}
	hash.enter(load.seal, ledger.Accounts)
	return lines.close()
}
