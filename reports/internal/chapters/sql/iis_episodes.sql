-- Each episode of implied insolvency from ?1 on, the latest first, with the bank's CAMEL ratios of that month.
SELECT entity, date,
       (SELECT value FROM indicators WHERE (indicator, entity, date) = ('iis', i.entity, i.date)) AS "index",
       (SELECT value FROM indicators WHERE (indicator, entity, date) = ('equity_to_assets', i.entity, i.date)) AS capital,
       (SELECT value FROM indicators WHERE (indicator, entity, date) = ('npl_ratio', i.entity, i.date)) AS assets,
       (SELECT value FROM indicators WHERE (indicator, entity, date) = ('admin_to_assets', i.entity, i.date)) AS management,
       (SELECT value FROM indicators WHERE (indicator, entity, date) = ('roa', i.entity, i.date)) AS earnings,
       (SELECT value FROM indicators WHERE (indicator, entity, date) = ('cash_to_deposits', i.entity, i.date)) AS liquidity
FROM indicators i
WHERE indicator = 'iis_episode' AND date >= ?1 AND value = 1
ORDER BY date DESC, entity
