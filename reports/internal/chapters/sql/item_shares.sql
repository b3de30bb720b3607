-- Each bank's share of item ?1, by its last figure from ?2 to ?3.
SELECT entity, date, value / sum(value) OVER () AS value FROM (
    SELECT e.entity, max(s.date) AS date, s.value
    FROM entities e CROSS JOIN (
        SELECT entity, date, CASE ?1 WHEN 'gross_loans' THEN gross_loans WHEN 'deposits' THEN deposits WHEN 'total_assets' THEN total_assets END AS value
        FROM panel) s ON s.entity = e.entity
    WHERE e.kind = 'bank' AND s.date BETWEEN ?2 AND ?3 AND s.value > 0
    GROUP BY e.entity)
