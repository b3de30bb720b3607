-- Prices and rates often run on past the statements, so they do not count.
SELECT coalesce(max(date), '') FROM figures
WHERE load IN (SELECT load FROM run_loads WHERE run = ?1)
  AND date <= (SELECT period FROM run_log WHERE run = ?1)
  AND present & (SELECT sum(bit) FROM items WHERE class NOT IN ('market', 'supplied', 'economy'))
