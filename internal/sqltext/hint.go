package sqltext

import (
	"context"
	"database/sql"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"atalaya/internal/catalog"
	"atalaya/internal/words"
	"atalaya/store"
)

// Views lists the views that are promised to users.
var Views = []string{
	"entities", "statements", "bank_statements", "firm_statements", "flows", "accounts", "revisions", "events",
	"loads", "runs", "analyses", "indicators", "estimates", "latest_indicators", "latest_estimates",
	"indicator_catalog", "item_catalog",
}

var unknownName = regexp.MustCompile(`^no such (table|column): "?(?:\w+\.)?([^"]+)`)

// Explain adds a remedy to SQLite's report of an unknown view or column, and
// returns any other error as it is.
func (s Statement) Explain(ctx context.Context, w *store.Warehouse, err error) error {
	if strings.HasPrefix(s.Text, ".") {
		return fmt.Errorf("%s is a command of the sqlite3 shell, not SQL; the views are %s", strings.Fields(s.Text)[0], strings.Join(Views, ", "))
	}
	parts := unknownName.FindStringSubmatch(err.Error())
	if parts == nil {
		return err
	}
	name := parts[2]
	if parts[1] == "table" {
		if nearest, likely := words.Nearest(name, Views); likely {
			return fmt.Errorf("%w; did you mean %s?", err, nearest)
		}
		return fmt.Errorf("%w; the views are %s", err, strings.Join(Views, ", "))
	}
	var columns, lists []string
	for _, view := range Views {
		if slices.Contains(s.words, view) {
			own := texts(ctx, w, "SELECT name FROM pragma_table_info(?)", view)
			columns = append(columns, own...)
			lists = append(lists, fmt.Sprintf("%s has %s", view, strings.Join(own, ", ")))
		}
	}
	nearest, likely := words.Nearest(name, columns)
	_, isItem := catalog.ItemNamed(name)
	switch {
	case slices.Contains(texts(ctx, w, "SELECT name FROM indicator_catalog"), name) && !isItem:
		return fmt.Errorf("%w; it is an indicator: SELECT * FROM latest_indicators WHERE indicator = '%s'", err, name)
	case isItem && nearest != name:
		return fmt.Errorf("%w; it is an item: a column of bank_statements and firm_statements, and elsewhere WHERE item = '%s'", err, name)
	case likely && nearest != name:
		return fmt.Errorf("%w; did you mean %s?", err, nearest)
	}
	return fmt.Errorf("%w; %s", err, strings.Join(append(lists, "text goes in single quotes"), "; "))
}

// texts returns a query's one column, or as much as could be read: a hint is not worth a second error.
func texts(ctx context.Context, w *store.Warehouse, query string, args ...any) (column []string) {
	_ = w.Query(ctx, func(rows *sql.Rows) error {
		for rows.Next() {
			var text string
			if err := rows.Scan(&text); err != nil {
				return err
			}
			column = append(column, text)
		}
		return nil
	}, query, args...)
	return column
}
