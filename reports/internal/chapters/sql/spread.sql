-- Every value of indicator ?1 for entities of kind ?2, from date ?3 on.
SELECT i.date, i.value
FROM entities e CROSS JOIN indicators i ON i.entity = e.entity
WHERE i.indicator = ?1 AND e.kind = ?2 AND i.date >= ?3 AND i.value IS NOT NULL
