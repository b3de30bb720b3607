package store

import (
	"cmp"
	"context"
	"encoding/json"
	"maps"
	"slices"

	"github.com/jmoiron/sqlx"

	"atalaya/internal/catalog"
	"atalaya/internal/record"
)

// directoryEntry is a row of the table directory.
type directoryEntry struct {
	Subject              int64
	Entity               string
	IsAlias              bool `db:"is_alias"`
	Kind                 catalog.Kind
	Name, Sector, Rating string
	ShortRating          string `db:"short_rating"`
}

// agrees reports whether new facts would leave the entry as it is.
func (e directoryEntry) agrees(f record.Facts) bool {
	return cmp.Or(f.Kind, e.Kind) == e.Kind && cmp.Or(f.Name, e.Name) == e.Name && cmp.Or(f.Sector, e.Sector) == e.Sector &&
		cmp.Or(f.Rating, e.Rating) == e.Rating && cmp.Or(f.ShortRating, e.ShortRating) == e.ShortRating
}

// updateDirectory works out again only the entities that the new loads bear on.
func (a *appender) updateDirectory(ctx context.Context) error {
	if a.regroup {
		return writeDirectory(ctx, a.tx, nil)
	}
	if len(a.stale) == 0 {
		return nil
	}
	entities := map[string]bool{}
	for subject := range a.stale {
		entities[a.known[subject].Entity] = true
	}
	for subject, entry := range a.known {
		if entities[entry.Entity] {
			a.stale[subject] = true
		}
	}
	return writeDirectory(ctx, a.tx, slices.Sorted(maps.Keys(a.stale)))
}

type connection interface {
	sqlx.QueryerContext
	sqlx.ExecerContext
	sqlx.PreparerContext
}

// writeDirectory works out the directory from the live loads: for the given
// subjects, which must be whole entities, or for all if there are none.
func writeDirectory(ctx context.Context, db connection, subjects []int64) error {
	among := "true"
	if subjects != nil {
		list, _ := json.Marshal(subjects)
		among = "subject IN (SELECT value FROM json_each('" + string(list) + "'))"
	}
	var aliases []alias
	err := sqlx.SelectContext(ctx, db, &aliases, "SELECT alias, subject FROM aliases JOIN live_loads USING (load) ORDER BY vintage, load, alias")
	if err != nil {
		return err
	}
	// Later rows override earlier ones. Facts from beyond the scope's last date come first, as a fallback.
	var facts []fact
	err = sqlx.SelectContext(ctx, db, &facts, `
		SELECT subject, load, declared, code AS entity, kind, name, sector, rating, short_rating
		FROM subject_facts JOIN live_loads USING (load) WHERE `+among+`
		ORDER BY declared, date <= (SELECT until FROM scope), date, vintage, load, code`)
	if err != nil {
		return err
	}
	if _, err := db.ExecContext(ctx, "DELETE FROM directory WHERE "+among); err != nil {
		return err
	}
	rows := newInserter(ctx, db, "directory", 8)
	for _, e := range resolve(facts, aliases) {
		rows.add(e.Subject, e.Entity, e.IsAlias, string(e.Kind), e.Name, e.Sector, e.Rating, e.ShortRating)
	}
	return rows.close()
}

type alias struct{ Alias, Subject int64 }

type fact struct {
	directoryEntry
	Load     int64
	Declared bool
}

// resolve groups subjects into entities and settles what is known of each.
// The code and the kind come from the first load that gives them; a declared
// kind, and everything else, from the last fact.
func resolve(facts []fact, aliases []alias) []directoryEntry {
	rootOf := followAliases(aliases)
	type entity struct {
		directoryEntry
		codeLoad, kindLoad int64
	}
	entities := map[int64]*entity{}
	subjects := map[int64]bool{}
	for _, f := range facts {
		subjects[f.Subject] = true
		root := rootOf(f.Subject)
		e := entities[root]
		if e == nil {
			e = &entity{}
			entities[root] = e
		}
		if f.Subject == root && (e.Entity == "" || f.Load < e.codeLoad) {
			e.Entity, e.codeLoad = f.Entity, f.Load
		}
		if f.Kind != "" && (f.Declared || e.Kind == "" || f.Load < e.kindLoad) {
			e.Kind, e.kindLoad = f.Kind, f.Load
		}
		e.Name, e.Sector = cmp.Or(f.Name, e.Name), cmp.Or(f.Sector, e.Sector)
		e.Rating, e.ShortRating = cmp.Or(f.Rating, e.Rating), cmp.Or(f.ShortRating, e.ShortRating)
	}
	var entries []directoryEntry
	for _, subject := range slices.Sorted(maps.Keys(subjects)) {
		root := rootOf(subject)
		entry := entities[root].directoryEntry
		entry.Subject, entry.IsAlias, entry.Kind = subject, subject != root, cmp.Or(entry.Kind, catalog.Bank)
		if entry.Entity == catalog.Economy {
			entry.Kind = catalog.KindEconomy
		}
		entries = append(entries, entry)
	}
	return entries
}

// followAliases returns a function that leads from a subject to its entity's
// own. A later alias overrides an earlier one, and so never closes a circle.
func followAliases(aliases []alias) func(int64) int64 {
	target := map[int64]int64{}
	for _, a := range aliases {
		for at, ok := a.Subject, true; ok; at, ok = target[at] {
			if target[at] == a.Alias {
				delete(target, at)
			}
		}
		target[a.Alias] = a.Subject
	}
	return func(subject int64) int64 {
		for {
			next, ok := target[subject]
			if !ok {
				return subject
			}
			subject = next
		}
	}
}
