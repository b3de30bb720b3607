package store

import (
	"context"
	"strconv"
	"strings"

	"github.com/jmoiron/sqlx"

	"atalaya/internal/record"
)

type chartRow struct {
	ID int64
	record.Account
}

func readChart(ctx context.Context, db sqlx.QueryerContext) ([]chartRow, error) {
	var rows []chartRow
	err := sqlx.SelectContext(ctx, db, &rows, "SELECT id, account AS code, label FROM chart")
	return rows, err
}

// addChart stores the accounts that are new, and returns the numbers of all.
func (a *appender) addChart(ctx context.Context, chart []record.Account) ([]int64, error) {
	if a.chart == nil && len(chart) > 0 {
		rows, err := readChart(ctx, a.tx)
		if err != nil {
			return nil, err
		}
		a.chart = map[record.Account]int64{}
		for _, row := range rows {
			a.chart[row.Account] = row.ID
		}
	}
	ids := make([]int64, len(chart))
	accounts := newInserter(ctx, a.tx, "chart", 3)
	for i, account := range chart {
		if ids[i] = a.chart[account]; ids[i] == 0 {
			ids[i] = int64(len(a.chart) + 1)
			a.chart[account] = ids[i]
			accounts.add(ids[i], account.Code, account.Label)
		}
	}
	return ids, accounts.close()
}

// chartNames leads from an account's number in this warehouse, as text, to the form in which a seal names it.
type chartNames map[string]string

// The separators of a spelt-out line: its account, then its label, then its amount and cell as they are stored.
const (
	lineStart = "\x1e"
	fieldEnd  = "\x1f"
)

func (c chartNames) put(id int64, account record.Account) {
	c[strconv.FormatInt(id, 10)] = lineStart + account.Code + fieldEnd + account.Label + fieldEnd
}

func readChartNames(ctx context.Context, db sqlx.QueryerContext) (chartNames, error) {
	rows, err := readChart(ctx, db)
	names := chartNames{}
	for _, row := range rows {
		names.put(row.ID, row.Account)
	}
	return names, err
}

// spellOut replaces the numbers in account_lines.lines with the accounts that
// they stand for. Whatever is not such a number stays, behind a mark of its own.
func (c chartNames) spellOut(lines string) string {
	var text strings.Builder
	text.Grow(3 * len(lines))
	for line := range strings.SplitSeq(lines, "[") {
		id, rest, _ := strings.Cut(line, ",")
		name, ok := c[id]
		if !ok {
			name, rest = "[", line
		}
		text.WriteString(name)
		text.WriteString(rest)
	}
	return text.String()
}
