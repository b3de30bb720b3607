-- Figures dated over a month after the day on which they became known. A run is named for its last statement, so
-- one mistyped year would move the whole bulletin.
SELECT entity, max(date) AS date, file AS item, false AS grave,
       printf('%s (load %d) has figures for this date, but its vintage is %s', file, load, v.vintage) AS detail
FROM figure_versions v JOIN loads USING (load)
WHERE date > v.vintage AND date > date(v.vintage, '+1 month')
GROUP BY entity, load
