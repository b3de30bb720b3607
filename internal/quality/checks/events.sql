-- Events of entities that have no figures, as when a code is spelt otherwise than in the statements. A register
-- may cover far more firms than the statements do, so they make one finding.
SELECT iif(count(DISTINCT entity) <= 3, group_concat(DISTINCT entity), printf('%s and %d others', min(entity), count(DISTINCT entity) - 1)) AS entity,
       max(date) AS date, '' AS item, false AS grave, 'an event is loaded, but no figure' AS detail
FROM events e WHERE NOT EXISTS (SELECT 1 FROM panel p WHERE p.entity = e.entity)
HAVING count(*) > 0
