-- A cumulated cost or revenue that falls by over a tenth before its year or half-year is out. Exchange rates
-- can reverse a bank's interest and revenue, so those count only where its administrative expenses are not loaded.
WITH series (entity, date, item, value) AS (
    SELECT entity, date, 'admin_expenses', admin_expenses FROM panel WHERE admin_expenses >= 0
    UNION ALL SELECT entity, date, 'interest_expense', interest_expense FROM panel WHERE interest_expense >= 0 AND admin_expenses IS NULL
    UNION ALL SELECT entity, date, 'revenue', revenue FROM panel WHERE revenue >= 0 AND admin_expenses IS NULL
), falls AS MATERIALIZED (
    SELECT * FROM (
        SELECT *, lag(value) OVER w AS previous, lag(date) OVER w AS previous_date
        FROM series WINDOW w AS (PARTITION BY entity, item, substr(date, 1, 4) ORDER BY date))
    WHERE value < 0.9 * previous
)
SELECT f.entity, f.date, f.item, false AS grave,
       printf('%s, loaded as %s, fell from %,.0f on %s to %,.0f', f.item, r.basis, f.previous, f.previous_date, f.value) AS detail
FROM falls f
CROSS JOIN reported r ON (r.entity, r.date, r.item) = (f.entity, f.date, f.item)
WHERE r.basis = 'ytd' OR r.basis = 'half-year' AND (substr(f.date, 6, 2) > '06') = (substr(f.previous_date, 6, 2) > '06')
