-- Two entities that are probably one: they have the same balance sheet on the same day, or one bank's series ends
-- and another's begins in the next month, at the same size or under the same name; or a spreadsheet has dropped
-- the zeros of a code.
WITH ends AS MATERIALIZED (
    SELECT entity, name, min(date) AS first, max(date) AS last FROM entities CROSS JOIN panel USING (entity)
    WHERE kind = 'bank' AND total_assets > 0 GROUP BY entity
), starts AS MATERIALIZED (
    SELECT e.entity, name, first, total_assets, date(first, 'start of month', '-1 month') AS eve
    FROM ends e CROSS JOIN panel p ON (p.entity, p.date) = (e.entity, e.first)
)
SELECT min(entity) AS entity, date, max(entity) AS item, false AS grave,
       printf('%s has the same total_assets, %,.0f, and the same equity', max(entity), total_assets) AS detail
FROM panel WHERE total_assets > 0 AND equity <> 0
GROUP BY date, total_assets, equity HAVING count(*) > 1
UNION ALL
SELECT s.entity, s.first, e.entity, false,
       printf('it begins with total_assets of %,.0f, just as %s ends with %,.0f', s.total_assets, e.entity, p.total_assets)
FROM ends e
CROSS JOIN starts s ON s.eve = date(e.last, 'start of month')
CROSS JOIN panel p ON (p.entity, p.date) = (e.entity, e.last)
WHERE (abs(s.total_assets / p.total_assets - 1) < 0.05 OR lower(s.name) = lower(e.name))
  AND NOT EXISTS (SELECT 1 FROM events v WHERE v.entity = e.entity)
UNION ALL
SELECT bare.entity, bare.first, padded.entity, false, printf('its code is that of %s without the leading zeros', padded.entity)
FROM ends padded JOIN ends bare ON bare.entity = ltrim(padded.entity, '0')
WHERE padded.entity LIKE '0%'
