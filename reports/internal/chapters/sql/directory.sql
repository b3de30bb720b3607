-- Every institution with its last total assets: first those that reported most recently, the largest first.
SELECT e.entity, e.kind, e.name, coalesce(p.total_assets, 0) AS assets, coalesce(p.date, '') AS date,
       coalesce((SELECT date FROM panel WHERE entity = e.entity AND total_assets > 0 ORDER BY date LIMIT 1), '') AS first,
       EXISTS (SELECT 1 FROM panel WHERE entity = e.entity) AS reports
FROM entities e
LEFT JOIN panel p ON p.entity = e.entity AND p.date = (
    SELECT date FROM panel WHERE entity = e.entity AND total_assets > 0 ORDER BY date DESC LIMIT 1)
WHERE e.kind <> 'economy'
ORDER BY substr(p.date, 1, 4) DESC, assets DESC, e.name, e.entity
