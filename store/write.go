package store

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/jmoiron/sqlx"
	"modernc.org/sqlite"
)

// lockWait is how long a writer waits for another to finish.
const lockWait = time.Minute

// write runs one transaction: all of it is stored, or none.
func (w *Warehouse) write(ctx context.Context, work func(*sqlx.Tx) error) error {
	if w.access != writing {
		return fmt.Errorf("%s was opened for reading only", w.path)
	}
	err := w.transact(ctx, work)
	if err != nil && ctx.Err() != nil {
		return ctx.Err()
	}
	return w.explain(err)
}

func (w *Warehouse) transact(ctx context.Context, work func(*sqlx.Tx) error) error {
	conn, err := w.db.Connx(ctx)
	if err != nil {
		return err
	}
	defer func() { _ = conn.Close() }()
	allowCommits, err := forbidCommits(conn)
	if err != nil {
		return err
	}
	defer allowCommits()
	var tx *sqlx.Tx
	err = whenFree(ctx, func() (err error) {
		// Given a context that can be cancelled, database/sql would still be
		// rolling back in the background when the caller closes the warehouse.
		tx, err = conn.BeginTxx(context.WithoutCancel(ctx), nil)
		return err
	})
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }()
	if err := work(tx); err != nil {
		return err
	}
	if err := firstError(w.checkRoom(ctx, tx), ctx.Err()); err != nil {
		return err
	}
	allowCommits()
	return tx.Commit()
}

// forbidCommits holds until allow is called. On a full disk or an interrupt,
// SQLite may undo a transaction itself, and would then commit each later statement on its own.
func forbidCommits(conn *sqlx.Conn) (allow func(), err error) {
	install := func(hook sqlite.CommitHookFn) error {
		return conn.Raw(func(raw any) error {
			registerer, ok := raw.(sqlite.HookRegisterer)
			if !ok {
				return errors.New("the SQLite driver cannot guard a transaction")
			}
			registerer.RegisterCommitHook(hook)
			return nil
		})
	}
	const refuse = 1
	return func() { _ = install(nil) }, install(func() int32 { return refuse })
}

// checkRoom refuses a transaction that would fit in the write-ahead log but
// not in the file, which would leave a warehouse that is not safe to copy.
func (w *Warehouse) checkRoom(ctx context.Context, tx *sqlx.Tx) error {
	var size int64
	if err := tx.GetContext(ctx, &size, "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"); err != nil {
		return err
	}
	// Pages that are still in the cache have yet to reach the log too.
	growth := size - fileSize(w.file)
	if growth > 0 && !hasRoom(w.file, size, growth+max(growth-fileSize(w.file+"-wal"), 0)) {
		return diskFull(w.path)
	}
	return nil
}

func fileSize(path string) int64 {
	if info, err := os.Stat(path); err == nil {
		return info.Size()
	}
	return 0
}

// whenFree repeats a step that finds the file locked. SQLite's own wait is
// kept short, because Ctrl-C cannot interrupt it.
func whenFree(ctx context.Context, step func() error) error {
	deadline := time.Now().Add(lockWait)
	for {
		err := step()
		if !isBusy(err) || time.Now().After(deadline) {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(20 * time.Millisecond):
		}
	}
}
