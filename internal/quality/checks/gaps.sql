-- Balance sheets missing from the middle of a series. The step of a series is the longest of 12, 6, 3 and 1 months
-- that fits a gap and those on either side, so quarterly and annual data lack no month. Firms come and go, and
-- count only if they report monthly. Entities with the same gap make one finding.
WITH months AS (
    SELECT DISTINCT entity, 12 * substr(date, 1, 4) + substr(date, 6, 2) - 1 AS month FROM panel WHERE total_assets IS NOT NULL
), gaps AS (
    SELECT entity, month, lead(month) OVER w - month AS gap,
           month - lag(month) OVER w AS before, lead(month, 2) OVER w - lead(month) OVER w AS after
    FROM months WINDOW w AS (PARTITION BY entity ORDER BY month)
), holes AS (
    SELECT entity, kind, month, gap, before, after,
           (SELECT max(column1) FROM (VALUES (1), (3), (6), (12))
            WHERE gap % column1 + coalesce(before, 0) % column1 + coalesce(after, 0) % column1 = 0) AS step
    FROM gaps CROSS JOIN entities USING (entity)
    WHERE gap > 1 AND NOT (gap IN (3, 6, 12) AND gap IN (coalesce(before, 0), coalesce(after, 0)))
), spans AS (
    SELECT entity, step, gap,
           printf('%d-%02d', (month + step) / 12, (month + step) % 12 + 1) AS first,
           printf('%d-%02d', (month + gap - step) / 12, (month + gap - step) % 12 + 1) AS last
    FROM holes WHERE gap > step AND (kind = 'bank' OR 1 IN (before, after))
)
SELECT iif(count(*) <= 3, group_concat(entity, ', '), printf('%s and %d others', min(entity), count(*) - 1)) AS entity,
       date(last || '-01', '+1 month', '-1 day') AS date, first AS item, step = 1 AND gap <= 3 AS grave,
       printf('no balance sheet for %s, in a series that is %s', iif(first = last, first, first || ' to ' || last),
              CASE step WHEN 1 THEN 'monthly' WHEN 3 THEN 'quarterly' WHEN 6 THEN 'half-yearly' ELSE 'annual' END) AS detail
FROM spans GROUP BY first, last, step, gap
