package analysis

import (
	"cmp"
	"context"
	"database/sql"
	"fmt"
	"slices"

	"github.com/jmoiron/sqlx"

	"atalaya/internal/snapshot"
	"atalaya/internal/words"
	"atalaya/store"
)

// Bank is an entity of kind bank.
type Bank struct{ Code, Name string }

// Banks lists the banks in order of code.
type Banks []Bank

const banksSQL = "SELECT entity AS code, name FROM entities WHERE kind = 'bank' ORDER BY entity"

// ReadBanks returns every bank of a snapshot, whether or not it has figures.
func ReadBanks(ctx context.Context, from snapshot.Reader) (Banks, error) {
	var banks Banks
	err := from.Select(ctx, &banks, banksSQL)
	return banks, err
}

// Index returns the place of an entity's code, and whether it is a bank's.
func (banks Banks) Index(code string) (int, bool) {
	return slices.BinarySearchFunc(banks, code, func(b Bank, code string) int { return cmp.Compare(b.Code, code) })
}

// CheckBanks refuses a setting that names a bank which the warehouse has never had. It looks beyond the
// snapshot, so that the same settings serve for a run of a period before some bank began.
func CheckBanks(ctx context.Context, w *store.Warehouse, setting string, names []string) error {
	if len(names) == 0 {
		return nil
	}
	var banks Banks
	err := w.Query(ctx, func(rows *sql.Rows) error { return sqlx.StructScan(rows, &banks) }, banksSQL)
	if err != nil || len(banks) == 0 {
		return err
	}
	for _, name := range names {
		if _, err := banks.Find(name); err != nil {
			return fmt.Errorf("setting %s: %w", setting, err)
		}
	}
	return nil
}

// Find returns the place of a bank, given its code or else its name.
func (banks Banks) Find(name string) (int, error) {
	var named []int
	codes, wanted := make([]string, len(banks)), words.Fold(name)
	for i, b := range banks {
		if words.Fold(b.Code) == wanted {
			return i, nil
		}
		if codes[i] = b.Code; words.Fold(b.Name) == wanted {
			named = append(named, i)
		}
	}
	switch len(named) {
	case 0:
		return 0, fmt.Errorf("no bank has the code or name %q; %s", name, words.Suggest(name, codes))
	case 1:
		return named[0], nil
	}
	return 0, fmt.Errorf("both %s and %s are called %q; use the code", codes[named[0]], codes[named[1]], name)
}
