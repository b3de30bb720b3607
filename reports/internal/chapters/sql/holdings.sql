-- For each kind of entity and each set of items, the rows that have just that set.
SELECT e.kind, p.present AS items, count(*) AS rows, min(p.date) AS first, max(p.date) AS last
FROM entities e CROSS JOIN panel p ON p.entity = e.entity
GROUP BY e.kind, p.present
