package store

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"atalaya/internal/catalog"
	"atalaya/internal/ledger"
)

func (r ledgerReader) Inspect(ctx context.Context) (ledger.Inspection, error) {
	var (
		found ledger.Inspection
		pages string
	)
	if err := r.w.db.GetContext(ctx, &pages, "PRAGMA quick_check(1)"); err != nil {
		return found, r.w.explain(err)
	}
	if pages != "ok" {
		return found, damaged(r.w.path)
	}
	var items, objects []string
	err := firstError(
		r.w.db.SelectContext(ctx, &items, "SELECT printf('%s %d %d %s', item, slot, bit, class) FROM items"),
		r.w.db.SelectContext(ctx, &objects, "SELECT sql || ';' FROM sqlite_schema WHERE type IN ('view', 'trigger')"))
	for item := range catalog.ItemCount {
		if !slices.Contains(items, itemKey(item)) {
			found.Items = append(found.Items, item.String())
		}
	}
	for _, object := range viewsAndTriggers() {
		if !slices.Contains(objects, object.sql) {
			found.Schema = append(found.Schema, strings.ToLower(object.kind)+" "+object.name)
		}
	}
	return found, r.w.explain(err)
}

func itemKey(item catalog.Item) string {
	return fmt.Sprintf("%s %d %d %s", item, int(item), item.Bit(), item.Describe().Class)
}
