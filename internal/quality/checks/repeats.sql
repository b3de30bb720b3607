-- A bank's balance sheet that is the previous one again, as when a file is saved under the wrong month.
SELECT entity, date, '' AS item, false AS grave,
       printf('total_assets, %,.0f, and equity are exactly those of %s', total_assets, previous_date) AS detail
FROM (
    SELECT entity, date, total_assets, lag(date) OVER w AS previous_date,
           total_assets = lag(total_assets) OVER w AND equity = lag(equity) OVER w AS same
    FROM entities CROSS JOIN panel USING (entity) WHERE kind = 'bank' AND total_assets > 0
    WINDOW w AS (PARTITION BY entity ORDER BY date))
WHERE same
