-- Assets that differ from liabilities plus equity. A difference of one in the last published digit is rounding.
-- A firm's equity often leaves out minority interests, so it is allowed more.
SELECT entity, date, '' AS item,
       abs(gap) > iif(kind = 'bank', 0.0005, 0.05) * abs(total_assets) AS grave,
       printf('total_assets %,.0f less total_liabilities %,.0f and equity %,.0f leaves %,.0f (%.2f%% of assets)',
              total_assets, total_liabilities, equity, gap, 100 * abs(gap / total_assets)) AS detail
FROM (SELECT entity, date, total_assets, total_liabilities, equity, total_assets - total_liabilities - equity AS gap FROM panel)
JOIN entities USING (entity)
WHERE abs(gap) > 0.0001 * abs(total_assets)
  AND NOT (abs(gap) IN (1, 1e3, 1e6) AND abs(gap) < 0.001 * total_assets AND total_assets % gap = 0 AND equity % gap = 0)
