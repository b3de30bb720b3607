-- The statements that may differ from the previous run's, whose loads are the JSON array ?1: those in a load
-- that this run no longer reads, and those in a new load that an earlier one also had.
WITH before AS (SELECT value AS load FROM json_each(?1))
SELECT DISTINCT coalesce(d.entity, (SELECT code FROM subject_facts s WHERE (s.subject, s.load) = (f.subject, f.load))) AS entity, f.date
FROM figures f LEFT JOIN directory d USING (subject)
WHERE f.date <= (SELECT until FROM scope) AND CASE
    WHEN f.load IN before THEN f.load NOT IN (SELECT load FROM live_loads)
    WHEN f.load IN (SELECT load FROM live_loads) THEN EXISTS (
        SELECT 1 FROM directory same CROSS JOIN figures o ON o.subject = same.subject
        WHERE same.entity = d.entity AND o.date = f.date AND +o.load IN before)
END
ORDER BY 1, 2
