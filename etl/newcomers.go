package etl

import (
	"context"
	"database/sql"
	"regexp"
	"strings"

	"atalaya/etl/internal/cell"
	"atalaya/etl/internal/reading"
	"atalaya/internal/catalog"
	"atalaya/internal/words"
	"atalaya/store"
)

// roll lists the entities met so far. A code that is misspelt, or has lost its
// zeros in a spreadsheet, makes a new entity, and its figures restate nothing.
type roll struct {
	folded map[string]bool
	stems  map[string]string       // the first code that had each
	kinds  map[string]catalog.Kind // of those that have figures in the warehouse
	stored bool                    // the warehouse has some
}

func (r *roll) read(ctx context.Context, w *store.Warehouse) error {
	r.kinds = map[string]catalog.Kind{}
	return w.Query(ctx, func(rows *sql.Rows) error {
		for rows.Next() {
			var folded, entity string
			var kind catalog.Kind
			if err := rows.Scan(&folded, &entity, &kind); err != nil {
				return err
			}
			r.enter(folded, entity)
			r.kinds[folded] = kind
			r.stored = r.stored || entity != catalog.Economy
		}
		return nil
	}, `SELECT folded, entity, iif(EXISTS (SELECT 1 FROM figures f JOIN live_loads USING (load) WHERE f.subject = d.subject), kind, '')
		FROM directory d JOIN subjects USING (subject) ORDER BY subject`)
}

// trimmings matches what two spellings of a folded code may differ in: leading zeros, a footnote mark and punctuation.
var trimmings = regexp.MustCompile(`^0+| \d/$| ?\((?:\d|\*+)\)$|[ .,*]`)

// enter adds a code, and returns an earlier one that it may be a spelling of.
func (r *roll) enter(folded, code string) (like string) {
	if r.folded == nil {
		r.folded, r.stems = map[string]bool{}, map[string]string{}
	}
	stem := folded
	if strings.HasPrefix(stem, "0") || strings.ContainsAny(stem, " .,*(") {
		stem = trimmings.ReplaceAllString(stem, "")
	}
	if r.folded[folded], like = true, r.stems[stem]; like == "" {
		r.stems[stem] = code
	}
	return like
}

// check tells of the entities that a plain table adds. Many at once are a new sample, and no slip.
func (r *roll) check(file *reading.Reading) {
	const few = 5
	meant := make([]bool, len(file.Batch.Subjects))
	for _, alias := range file.Batch.Aliases {
		meant[alias.Alias], meant[alias.Subject] = true, true
	}
	var added, alike []string
	for id, s := range file.Batch.Subjects {
		folded := words.Fold(s.Code)
		if r.folded[folded] || s.Code == catalog.Economy {
			continue
		}
		switch like := r.enter(folded, s.Code); {
		case meant[id]:
		case like != "":
			alike = append(alike, cell.Quote(s.Code)+" is not "+cell.Quote(like))
		case s.Declared == nil:
			added = append(added, cell.Quote(s.Code))
		}
	}
	if len(alike) > 0 {
		file.Notice("Codes are text, so %s (%s in all). If they are one, load an entities table that gives one as the alias of the other.",
			alike[0], words.Count(len(alike), "such pair"))
	}
	if r.stored && len(file.Profiles) == 0 && len(added) > 0 && len(added) <= few {
		file.Notice("New to the warehouse: %s. If one is there under another code, load an entities table that gives this as its alias.", strings.Join(added, ", "))
	}
}

// checkKinds tells of a --kind that comes too late, as after prices that were loaded without it.
func (r *roll) checkKinds(file *reading.Reading) {
	want := catalog.Kind(file.Options.Kind)
	for _, s := range file.Batch.Subjects {
		if want == "" || s.Observed.Kind != want || s.Declared != nil {
			continue
		}
		if kind := r.kinds[words.Fold(s.Code)]; kind != "" && kind != want {
			file.Notice("--kind %s applies only to new entities, and %s, for one, stays a %s. To change that, load an entities table with a column kind.",
				want, cell.Quote(s.Code), kind)
			return
		}
	}
}
