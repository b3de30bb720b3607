-- A total loaded as if it were a bank: its assets are the sum of those of at least three others.
SELECT entity, date, '' AS item, true AS grave,
       printf('its total_assets, %,.0f, are the sum of those of the other %d banks', largest, banks - 1) AS detail
FROM (
    -- With max(), SQLite takes entity from the row that has the maximum.
    SELECT entity, date, max(total_assets) AS largest, sum(total_assets) AS total, count(*) AS banks
    FROM entities CROSS JOIN panel USING (entity) WHERE kind = 'bank' AND total_assets > 0 GROUP BY date)
WHERE banks > 3 AND abs(total - 2 * largest) < 0.0001 * largest
