-- Indicator ?1 of entity ?2, from date ?3 on.
SELECT date, value FROM indicators WHERE indicator = ?1 AND entity = ?2 AND date >= ?3 ORDER BY date
