-- Flows that contradict their declared basis. A cumulated flow grows with the months that it covers, and one for a
-- period or for twelve months stays level. Each year's figures are held against the three shapes, by the sum of
-- absolute errors in the logarithm of growth; another shape must fit well, and the declared one far worse.
WITH series (entity, date, item, value) AS (
    SELECT entity, date, 'admin_expenses', admin_expenses FROM panel WHERE admin_expenses > 0
    UNION ALL SELECT entity, date, 'interest_expense', interest_expense FROM panel WHERE interest_expense > 0
    UNION ALL SELECT entity, date, 'financial_margin', financial_margin FROM panel WHERE financial_margin > 0
    UNION ALL SELECT entity, date, 'revenue', revenue FROM panel WHERE revenue > 0
    -- Profit is erratic, so it speaks only where nothing steadier does.
    UNION ALL SELECT entity, date, 'net_income', net_income FROM panel WHERE net_income > 0 AND coalesce(admin_expenses, revenue) IS NULL
), steps AS (
    SELECT entity, item, date, lag(date) OVER w AS previous_date, ln(value / lag(value) OVER w) AS growth,
           substr(date, 6, 2) + 0.0 AS month, substr(lag(date) OVER w, 6, 2) + 0.0 AS previous_month
    FROM series WINDOW w AS (PARTITION BY entity, item ORDER BY date)
), fits AS MATERIALIZED (
    SELECT entity, item, min(previous_date) AS first, max(date) AS last, count(*) AS steps,
           sum(abs(growth - ln(month / previous_month))) AS ytd,
           sum(abs(growth - ln(((month - 1) % 6 + 1.0) / ((previous_month - 1) % 6 + 1)))) AS half_year,
           sum(abs(growth)) AS level
    FROM steps WHERE julianday(date) - julianday(previous_date) < 190 AND month <> previous_month
    GROUP BY entity, item, substr(date, 1, 4)
), judged AS (
    SELECT f.*, r.basis, r.load,
           CASE min(ytd, half_year, level) WHEN ytd THEN 'ytd' WHEN half_year THEN 'half-year' ELSE 'period or annual' END AS shape,
           min(ytd, half_year, level) < 0.15 * steps
               AND CASE r.basis WHEN 'ytd' THEN ytd WHEN 'half-year' THEN half_year ELSE level END > 0.6 + 2 * min(ytd, half_year, level)
               AS contradicts
    FROM fits f CROSS JOIN reported r ON (r.entity, r.item, r.date) = (f.entity, f.item, f.last)
), contradictions AS MATERIALIZED (
    -- One item may stall for reasons of its own, but a wrong basis shows in most of those that a file gives.
    SELECT * FROM (
        SELECT *, avg(contradicts) OVER (PARTITION BY entity, substr(last, 1, 4), load) AS share_of_file,
               avg(contradicts) OVER (PARTITION BY entity, substr(last, 1, 4)) AS share
        FROM judged)
    WHERE contradicts AND share_of_file >= 0.5
)
SELECT entity, max(last) AS date, '' AS item,
       max(share >= 0.5 AND steps >= 2 AND item NOT IN ('net_income', 'financial_margin')) AS grave,
       printf('%s: loaded as %s, but from %s the figures behave as %s', group_concat(item, ', '), basis, min(first), shape) AS detail
FROM contradictions c
WHERE NOT EXISTS (
    SELECT 1 FROM reported r
    WHERE (r.entity, r.item) = (c.entity, c.item) AND r.date BETWEEN c.first AND c.last AND r.basis <> c.basis)
GROUP BY entity, substr(last, 1, 4), basis, shape
