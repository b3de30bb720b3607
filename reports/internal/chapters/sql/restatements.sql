-- The first and the last version of each figure that a later one replaced, where they differ.
SELECT DISTINCT entity, date, item, old, new FROM (
    SELECT entity, date, item, first_value(old_value) OVER versions AS old, last_value(new_value) OVER versions AS new
    FROM revisions
    WINDOW versions AS (PARTITION BY entity, date, item ORDER BY vintage, load ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING))
WHERE old <> new
ORDER BY entity, date, item
