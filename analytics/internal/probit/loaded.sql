-- The sets of items that firms' statements have, and whether any flow in them covers less than the year so far.
SELECT DISTINCT present AS items, half_year | period <> 0 AS partial
FROM entities CROSS JOIN panel USING (entity)
WHERE kind = 'firm'
