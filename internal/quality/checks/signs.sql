-- A negative amount of something that cannot be negative. Year-to-date interest can be, after a reversal, and a
-- large sample of firms always has a few such rows: those are warnings.
SELECT p.entity, p.date, j.key AS item, e.kind <> 'firm' AND j.key NOT IN ('interest_expense', 'revenue') AS grave,
       printf(iif(j.value > -100, '%s is %g', '%s is %,.0f'), j.key, j.value) AS detail
FROM panel p
CROSS JOIN entities e USING (entity)
CROSS JOIN json_each(json_object({{named}})) j
WHERE ({{negative}}) AND j.value < 0
