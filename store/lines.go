package store

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"strings"

	"atalaya/internal/ledger"
	"atalaya/internal/record"
)

func (r ledgerReader) Lines(ctx context.Context, load int64, content string) iter.Seq2[ledger.Line, error] {
	return func(yield func(ledger.Line, error) bool) {
		codes := map[string]string{}
		s := newSealer(ctx, r.w.db, load)
		s.err = eachRow(ctx, r.w.db, func(_ []string, row []any) bool {
			codes[fieldText(row[0])] = fieldText(row[1])
			return true
		}, "SELECT folded, code FROM subject_facts JOIN subjects USING (subject) WHERE load = ?", load)
		s.scan(content, func(_ int64, columns []string, fields []any) bool {
			subject := fieldText(fields[0])
			return yield(describeLine(content, cmp.Or(codes[subject], subject), columns, fields), nil)
		})
		if s.err != nil {
			yield(ledger.Line{}, r.w.explain(s.err))
		}
	}
}

// describeLine words a row of seals.sql, whose first fields say whose it is.
func describeLine(content, subject string, columns []string, fields []any) ledger.Line {
	var (
		line ledger.Line
		keys int
	)
	switch content {
	case ledger.Parts:
		line.Key, keys = "table "+fieldText(fields[0]), 1
	case ledger.Aliases:
		line.Key, keys = "the alias "+subject, 1
	case ledger.Entities:
		line.Key, keys = "entity "+subject, 2
		if fields[1] != int64(0) {
			line.Key += " as declared"
		}
	case ledger.Events:
		line.Key, keys = fmt.Sprintf("the %s of %s on %s", fields[2], subject, fields[1]), 3
	default:
		line.Key, keys = fmt.Sprintf("%s on %s", subject, fields[1]), 3
		if filing := fieldText(fields[2]); filing != "" {
			line.Key += " as filed for " + filing
		}
	}
	if content == ledger.Accounts {
		line.Fields = accountFields(fieldText(fields[keys]))
		return line
	}
	for i := keys; i < len(fields); i++ {
		if fields[i] != nil {
			line.Fields = append(line.Fields, ledger.Field{Name: columns[i], Value: fieldText(fields[i])})
		}
	}
	return line
}

// accountFields splits what spellOut gives into a field for each account.
func accountFields(lines string) []ledger.Field {
	var fields []ledger.Field
	for _, line := range strings.Split(lines, lineStart)[1:] {
		account, rest, _ := strings.Cut(line, fieldEnd)
		label, rest, _ := strings.Cut(rest, fieldEnd)
		amount, cell, _ := strings.Cut(rest, ",")
		fields = append(fields, ledger.Field{
			Name:  "account " + account,
			Value: fmt.Sprintf("%s (cell %s, %s)", amount, strings.Trim(cell, `"],`), label),
		})
	}
	return fields
}

func fieldText(field any) string {
	if number, ok := field.(float64); ok {
		return string(record.AppendNumber(nil, number))
	}
	return fmt.Sprint(field)
}
