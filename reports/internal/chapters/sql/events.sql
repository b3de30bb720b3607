-- The events of entities of kind ?1.
SELECT entity, date, event, distress FROM events JOIN entities USING (entity) WHERE kind = ?1 ORDER BY date, entity, event
