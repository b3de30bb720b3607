-- A jump from one figure to the next that looks like a change of units. No bank's assets move fiftyfold. Other
-- figures, and firms, can start from almost nothing, so they count only near a factor of a thousand or a million.
WITH series (entity, date, item, value) AS (
    SELECT entity, date, 'total_assets', total_assets FROM panel WHERE total_assets > 0
    UNION ALL SELECT entity, date, 'gross_loans', gross_loans FROM panel WHERE gross_loans >= 1
    UNION ALL SELECT entity, date, 'deposits', deposits FROM panel WHERE deposits >= 1
    UNION ALL SELECT entity, date, 'demand_deposits', demand_deposits FROM panel WHERE demand_deposits >= 1
    UNION ALL SELECT entity, date, 'market_cap', market_cap FROM panel WHERE market_cap > 0
    UNION ALL SELECT entity, date, 'exposure', exposure FROM panel WHERE exposure > 0
), steps AS (
    SELECT *, lag(value) OVER w AS previous, lag(date) OVER w AS previous_date,
           max(value / lag(value) OVER w, lag(value) OVER w / value) AS factor
    FROM series WINDOW w AS (PARTITION BY entity, item ORDER BY date)
), jumps AS (
    SELECT *, kind <> 'firm' AND item = 'total_assets' AS grave FROM steps CROSS JOIN entities USING (entity)
    WHERE factor >= 50 AND (grave OR factor BETWEEN 700 AND 1400 OR factor BETWEEN 7e5 AND 14e5)
), common_dates AS (
    -- When half of all firms jump together, it is the file that changed.
    SELECT date FROM (SELECT date, count(*) AS jumped FROM jumps WHERE item = 'total_assets' GROUP BY date)
    JOIN (SELECT date, count(*) AS reported FROM panel WHERE total_assets > 0 GROUP BY date) USING (date)
    WHERE jumped >= max(3, reported / 2)
)
-- Where the assets jump, the rest of the statement does too, and says nothing more.
SELECT entity, date, item, grave OR date IN common_dates AS grave,
       printf('%s went from %,.0f on %s to %,.0f, a factor of %,.0f', item, previous, previous_date, value, factor) AS detail
FROM (SELECT *, row_number() OVER (PARTITION BY entity, date ORDER BY item DESC) AS place FROM jumps)
WHERE place = 1
