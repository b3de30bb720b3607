package store

import (
	"context"
	"database/sql"
	"errors"
	"regexp"
	"strings"

	"github.com/jmoiron/sqlx"
	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"

	"atalaya"
)

// Query runs a statement and hands its rows to read. Whatever the statement,
// it cannot change the warehouse or write another file.
func (w *Warehouse) Query(ctx context.Context, read func(*sql.Rows) error, query string, args ...any) error {
	conn, err := w.db.Connx(ctx)
	if err != nil {
		return w.explain(err)
	}
	defer func() { _ = conn.Close() }()
	release, err := restrict(conn, onlyReads)
	if err != nil {
		return err
	}
	defer release()
	rows, err := conn.QueryContext(ctx, query, args...)
	if err != nil {
		return explainQuery(w.explain(err))
	}
	defer func() { _ = rows.Close() }()
	if err = read(rows); err == nil {
		err = rows.Err()
	}
	return explainQuery(w.explain(err))
}

// restrict has SQLite put each step of every statement to a policy, until release is called.
func restrict(conn *sqlx.Conn, policy sqlite.AuthorizerFn) (release func(), err error) {
	install := func(policy sqlite.AuthorizerFn) error {
		return conn.Raw(func(raw any) error {
			registerer, ok := raw.(sqlite.AuthorizerRegisterer)
			if !ok {
				return errors.New("the SQLite driver cannot restrict a query")
			}
			return registerer.RegisterAuthorizer(policy)
		})
	}
	return func() { _ = install(nil) }, install(policy)
}

// describingPragmas only read, with or without an argument; statePragmas only read without one.
var (
	describingPragmas = regexp.MustCompile(`^(table_x?info|table_list|index_(list|x?info)|foreign_key_(list|check)|(integrity|quick)_check)$`)
	statePragmas      = regexp.MustCompile(`^(application_id|user_version|page_(count|size)|freelist_count|journal_mode|encoding|(database|function)_list|compile_options)$`)
)

// onlyReads allows what a SELECT needs and nothing else. VACUUM, with or
// without INTO, begins with an ATTACH and falls with it.
func onlyReads(action sqlite.AuthorizerActionCode, first, second, _, _ string) sqlite.AuthorizerReturnCode {
	switch action {
	case sqlite.AuthSelect, sqlite.AuthRead, sqlite.AuthRecursive:
		return sqlite.AuthorizerOK
	case sqlite.AuthFunction:
		if second != "load_extension" {
			return sqlite.AuthorizerOK
		}
	case sqlite.AuthPragma:
		if name := strings.ToLower(first); describingPragmas.MatchString(name) || second == "" && statePragmas.MatchString(name) {
			return sqlite.AuthorizerOK
		}
	default:
	}
	return sqlite.AuthorizerDeny
}

// readsSnapshot is onlyReads without what would give another answer another
// day: chance, and the warehouse's own objects behind the snapshot's.
func readsSnapshot(action sqlite.AuthorizerActionCode, first, second, database, view string) sqlite.AuthorizerReturnCode {
	chance := action == sqlite.AuthFunction && strings.HasPrefix(second, "random")
	behind := action == sqlite.AuthRead && database == "main" && second != "" && !strings.HasPrefix(first, "json") &&
		!strings.Contains(atalaya.Schema(), "CREATE VIEW "+view+" AS")
	if chance || behind || action == sqlite.AuthPragma {
		return sqlite.AuthorizerDeny
	}
	return onlyReads(action, first, second, database, view)
}

var driverWording = regexp.MustCompile(`^SQL logic error: | \(\d+\)$`)

// explainQuery words the fault in a user's statement.
func explainQuery(err error) error {
	switch resultCode(err) {
	case sqlite3.SQLITE_AUTH:
		return errors.New("this statement is not allowed: a query may only read the views, with SELECT")
	case sqlite3.SQLITE_ERROR:
		return errors.New(driverWording.ReplaceAllString(err.Error(), ""))
	}
	return err
}
