-- Each counterparty's exposures and supplied probabilities of default.
SELECT entity, date, exposure, default_probability
FROM entities CROSS JOIN panel USING (entity)
WHERE kind = 'counterparty' AND coalesce(exposure, default_probability) IS NOT NULL
ORDER BY entity, date
