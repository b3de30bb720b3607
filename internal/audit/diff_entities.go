package audit

import (
	"context"

	"atalaya/internal/snapshot"
)

// factsSQL lists what a snapshot knows of each entity besides its figures.
const factsSQL = `
	SELECT e.entity, fact.key AS fact, fact.value
	FROM entities e, json_each(json_object(
	    'kind', kind, 'name', name, 'sector', sector, 'rating', rating, 'short_rating', short_rating)) fact
	WHERE fact.value IS NOT NULL
	UNION ALL
	SELECT entity, 'aliases', group_concat(folded, ', ' ORDER BY folded)
	FROM directory JOIN subjects USING (subject) WHERE is_alias GROUP BY entity
	UNION ALL
	SELECT entity, 'events', group_concat(event || ' on ' || date, ', ' ORDER BY date, event) FROM events GROUP BY entity`

// entityFacts holds an entity's kind, name, sector, ratings, aliases and events.
type entityFacts map[string]string

func readFacts(ctx context.Context, from snapshot.Reader) (map[string]entityFacts, error) {
	entities := map[string]entityFacts{}
	err := from.Each(ctx, func(row snapshot.Row) error {
		var entity, fact, value string
		err := row.Scan(&entity, &fact, &value)
		if entities[entity] == nil {
			entities[entity] = entityFacts{}
		}
		entities[entity][fact] = value
		return err
	}, factsSQL)
	return entities, err
}

func (d *differ) compareEntities(ctx context.Context, first, second snapshot.Reader) error {
	before, err := readFacts(ctx, first)
	if err != nil {
		return err
	}
	after, err := readFacts(ctx, second)
	if err != nil {
		return err
	}
	var arrived, left, rows []string
	for _, entity := range unionOfKeys(before, after) {
		was, is := before[entity], after[entity]
		switch {
		case was == nil:
			arrived = append(arrived, entity)
		case is == nil:
			left = append(left, entity)
		default:
			for _, fact := range unionOfKeys(was, is) {
				if was[fact] != is[fact] {
					rows = append(rows, cells(entity, fact+": "+change(was[fact], is[fact])))
				}
			}
		}
	}
	if len(left) > 0 {
		rows = append([]string{cells("no longer read", d.list(left))}, rows...)
	}
	if len(arrived) > 0 {
		rows = append([]string{cells("new", d.list(arrived))}, rows...)
	}
	d.section("Entities and events", "", rows)
	return nil
}
