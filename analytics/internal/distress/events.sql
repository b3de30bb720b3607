-- The first distress event of each entity of a kind. A merger is not distress.
SELECT entity, min(date) AS date
FROM events JOIN entities USING (entity)
WHERE distress AND kind = :kind
GROUP BY entity
ORDER BY entity
