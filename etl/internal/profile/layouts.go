package profile

import (
	"context"
	"slices"
	"strings"

	"atalaya/etl/internal/cell"
	"atalaya/etl/internal/table"
	"atalaya/internal/record"
)

// longRows returns the reader of rows that each hold one account.
func (r *rowReader) longRows() func(table.Row) {
	chart := &r.book.chart
	return func(row table.Row) {
		l := r.ledgerOf(row)
		if l == nil {
			return
		}
		code := r.text(row, accountRole)
		id, known := chart.byCode[code]
		if !known {
			if id, known = r.newAccount(row, code); !known {
				return
			}
		}
		l.accounts = append(l.accounts, id)
		for _, column := range r.amounts {
			l.amounts = append(l.amounts, r.amount(row, column))
		}
	}
}

func (r *rowReader) newAccount(row table.Row, code string) (id int32, ok bool) {
	chart, label, parent := &r.book.chart, r.text(row, labelRole), none
	if text := r.text(row, parentRole); text != "" {
		parent = chart.labelled(text, labelKey{parent: none, key: keyOf(text), occurrence: -1}, part)
	}
	switch {
	case code != "":
		return chart.coded(code, label, parent, line), true
	case label != "":
		return chart.labelled(label, labelKey{parent: parent, key: keyOf(label)}, line), true
	}
	r.fault(row, max(r.columns[accountRole], r.columns[labelRole]), "the account is missing; fill it in, or delete the row")
	return none, false
}

// wideRows returns the reader of rows that hold an account in each column.
func (r *rowReader) wideRows() func(table.Row) {
	type accountColumn struct {
		column int
		id     int32
		mapped bool
	}
	var accounts []accountColumn
	seen := map[string]int{}
	for column, key := range r.keys {
		filters := slices.ContainsFunc(r.filters, func(f filter) bool { return f.column == column })
		if key != "" && column != r.period && !filters && !slices.Contains(r.columns[:], column) {
			id := r.book.chart.labelled(r.header[column].Code(), labelKey{none, key, seen[key]}, line)
			accounts = append(accounts, accountColumn{column, id, r.spec.mapsColumn(key)})
			seen[key]++
		}
	}
	return func(row table.Row) {
		l := r.ledgerOf(row)
		for _, a := range accounts {
			// A column that no item uses may as well hold an address.
			if l != nil && (a.mapped || row.At(a.column).IsNumber()) {
				l.accounts, l.amounts = append(l.accounts, a.id), append(l.amounts, r.amount(row, a.column))
			}
		}
	}
}

func (r *rowReader) readEvent(row table.Row) {
	key, ok := r.keyOf(row)
	if !ok || key.entity.standing != ordinary {
		return
	}
	text, column := r.text(row, eventRole), r.columns[eventRole]
	at := slices.IndexFunc(r.spec.events, func(rule eventRule) bool { return rule.text.matches(keyOf(text)) })
	if at < 0 {
		r.fault(row, column, "%s is no event that profile %s knows; add it under [table.events] in a copy of the profile", cell.Quote(text), r.job.Name)
		return
	}
	// These facts have no date, so that those of any statement override them.
	subject := r.job.subject(key.entity, record.Facts{Name: strings.Clone(tidy(r.text(row, nameRole))), Sector: strings.Clone(r.text(row, sectorRole))})
	batch := r.job.r.Batch
	batch.Events = append(batch.Events, record.Event{Subject: subject, Date: key.date, Event: r.spec.events[at].event, Place: r.Place(row.Number, column)})
	r.book.events++
}

// readLabels notes the label of each code. No figure depends on them, so a row that cannot be read only ends the list.
func (j *job) readLabels(ctx context.Context, cl *claim) {
	keys, start := make([]string, len(cl.spec.names)), 0
	for i, name := range cl.spec.names {
		keys[i] = keyOf(name)
	}
	if cl.header >= 0 {
		keys, start = cl.head.keysAt(cl.header), cl.head.rows[cl.header].Number
	}
	account := cl.spec.fields[accountRole]
	codes, texts := find(keys, account.column), find(keys, cl.spec.fields[labelRole].column)
	for row, err := range cl.table.Rows(ctx) {
		if err == nil && row.Number > start {
			j.labels[account.clean(row.At(codes).Code())] = row.At(texts).Text
		}
	}
}
