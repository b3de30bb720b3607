-- The default point of each of an entity's statements.
SELECT date,
       coalesce(iif(:by_maturity, short_term_debt + :long_term_weight * long_term_debt, NULL), total_liabilities) AS value
FROM panel
WHERE value IS NOT NULL AND entity = :entity
ORDER BY date
