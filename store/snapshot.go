package store

import (
	"cmp"
	"context"
	"database/sql/driver"
	_ "embed" // for snapshot.sql
	"encoding/json"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/jmoiron/sqlx"

	"atalaya"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
	"atalaya/internal/snapshot"
)

//go:embed snapshot.sql
var snapshotSQL string

//go:embed snapshot_panel.sql
var panelSQL string

var (
	viewPattern      = regexp.MustCompile(`(?ms)^CREATE VIEW (\w+) AS$.*?;$`)
	temporaryPattern = regexp.MustCompile(`(?m)^CREATE TEMP \w+ (\w+)`)
)

func (w books) Snapshot(ctx context.Context, run result.Run) (snapshot.Reader, error) {
	conn, err := w.db.Connx(ctx)
	if err != nil {
		return nil, w.explain(err)
	}
	s := &snapshotReader{w: w.Warehouse, conn: conn}
	if err := s.build(ctx, run); err != nil {
		s.Close()
		return nil, w.explain(err)
	}
	return s, nil
}

// snapshotReader is a connection whose temporary tables and views hide the warehouse's own.
type snapshotReader struct {
	w    *Warehouse
	conn *sqlx.Conn
}

func (s *snapshotReader) build(ctx context.Context, run result.Run) error {
	loads, err := json.Marshal(append([]int64{}, run.Loads...))
	if err != nil {
		return err
	}
	exec := func(query string, args ...any) {
		if err == nil {
			_, err = s.conn.ExecContext(ctx, query, args...)
		}
	}
	// Large pages and small caches: the rows are wide and mostly read in order, and new memory is slow to touch.
	exec("PRAGMA temp.page_size = 16384; PRAGMA temp.cache_size = -8192; PRAGMA temp.journal_mode = OFF; BEGIN DEFERRED")
	exec(snapshotSchema())
	exec("INSERT INTO temp.live_loads SELECT load, vintage FROM load_log WHERE load IN (SELECT value FROM json_each(?))", string(loads))
	exec("INSERT INTO temp.scope VALUES (?)", string(cmp.Or(run.Until, calendar.Latest)))
	exec("INSERT INTO temp.visible_runs VALUES (?)", run.ID)
	if err == nil {
		err = writeDirectory(ctx, s.conn, nil)
	}
	if run.Until != "" {
		exec(`DELETE FROM temp.directory AS d
			WHERE EXISTS (SELECT 1 FROM directory s JOIN figures f USING (subject) JOIN live_loads USING (load) WHERE s.entity = d.entity)
			  AND NOT EXISTS (SELECT 1 FROM version_keys v WHERE v.entity = d.entity)`)
	}
	exec(withItems(panelSQL))
	exec("COMMIT")
	return err
}

// snapshotSchema is snapshot.sql, with the views of the warehouse's schema that it does not replace.
func snapshotSchema() string {
	replaced := map[string]bool{}
	for _, match := range temporaryPattern.FindAllStringSubmatch(snapshotSQL, -1) {
		replaced[match[1]] = true
	}
	sql := withItems(snapshotSQL)
	for _, view := range viewPattern.FindAllStringSubmatch(atalaya.Schema(), -1) {
		if !replaced[view[1]] {
			sql += "CREATE TEMP" + strings.TrimPrefix(view[0], "CREATE") + "\n"
		}
	}
	return sql
}

// withItems fills in the parts of a snapshot's SQL that list the items.
func withItems(sql string) string {
	var items, columns, overlays, flowCases []string
	var statementItems catalog.ItemSet
	for item := range catalog.ItemCount {
		items = append(items, "p."+item.String())
		columns = append(columns, item.String()+" REAL")
		overlays = append(overlays, fmt.Sprintf("%[1]s = coalesce(excluded.%[1]s, %[1]s)", item))
		if item.IsFlow() {
			flowCases = append(flowCases, fmt.Sprintf("WHEN %d THEN p.%s", item, item))
		}
		if class := item.Describe().Class; class != catalog.Market && class != catalog.Supplied && class != catalog.EconomyRate {
			statementItems |= item.Bit()
		}
	}
	return strings.NewReplacer(
		"{{items}}", strings.Join(items, ", "),
		"{{item_columns}}", strings.Join(columns, ", "),
		"{{item_overlays}}", strings.Join(overlays, ", "),
		"{{flow_cases}}", strings.Join(flowCases, " "),
		"{{statement_items}}", strconv.FormatUint(uint64(statementItems), 10),
	).Replace(sql)
}

func (s *snapshotReader) Select(ctx context.Context, rows any, query string, args ...any) error {
	return s.w.explain(s.conn.SelectContext(ctx, rows, query, args...))
}

func (s *snapshotReader) Get(ctx context.Context, row any, query string, args ...any) error {
	return s.w.explain(s.conn.GetContext(ctx, row, query, args...))
}

func (s *snapshotReader) Each(ctx context.Context, visit func(snapshot.Row) error, query string, args ...any) error {
	rows, err := s.conn.QueryxContext(ctx, query, args...)
	if err != nil {
		return s.w.explain(err)
	}
	defer func() { _ = rows.Close() }()
	for rows.Next() {
		if err := visit(rows); err != nil {
			return err
		}
	}
	return s.w.explain(rows.Err())
}

func (s *snapshotReader) EachOfUser(ctx context.Context, visit func(snapshot.Row) error, query string) error {
	release, err := restrict(s.conn, readsSnapshot)
	if err != nil {
		return err
	}
	defer release()
	return explainQuery(s.Each(ctx, visit, query))
}

// Close discards the connection, so that its temporary objects never reach the pool.
func (s *snapshotReader) Close() {
	_ = s.conn.Raw(func(any) error { return driver.ErrBadConn })
}
