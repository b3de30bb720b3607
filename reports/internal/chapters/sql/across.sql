-- The last value of indicator ?1 from ?3 to ?4, for each entity of kind ?2, unless that value is undefined.
SELECT entity, date, value FROM (
    SELECT e.entity, max(i.date) AS date, i.value
    FROM entities e CROSS JOIN indicators i ON i.entity = e.entity
    WHERE i.indicator = ?1 AND e.kind = ?2 AND i.date BETWEEN ?3 AND ?4
    GROUP BY e.entity)
WHERE value IS NOT NULL
