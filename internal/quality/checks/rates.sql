-- A fraction that looks like a percentage. Interest rates have passed 100% in the region, so only one above 200%
-- is an error.
WITH series (entity, date, item, value, doubtful, wrong) AS (
    SELECT entity, date, 'risk_free_rate', risk_free_rate, 0.6, 2 FROM panel WHERE entity = 'ECONOMY'
    UNION ALL SELECT entity, date, 'repo_rate', repo_rate, 0.6, 2 FROM panel WHERE entity = 'ECONOMY'
    UNION ALL SELECT entity, date, 'default_probability', default_probability, 1, 1 FROM panel
    UNION ALL SELECT entity, date, 'deposit_var', deposit_var, 1, 1 FROM panel
    UNION ALL SELECT entity, date, 'equity_volatility', equity_volatility, 5, 15 FROM panel
)
SELECT entity, date, item, value > wrong AS grave, printf('%s is %g, which means %g%%', item, value, 100 * value) AS detail
FROM series WHERE value > doubtful
