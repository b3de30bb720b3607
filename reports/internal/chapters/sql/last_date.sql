-- The last date on which an entity of kind ?2 has a value of indicator ?1. Each entity's rows are read from the end.
SELECT coalesce(max((
    SELECT v.date FROM run_values v
    WHERE (v.run, v.block, v.entity) = (i.run, i.block, e.entity) AND v.present & (1 << i.slot)
      AND EXISTS (SELECT 1 FROM indicators x WHERE (x.indicator, x.entity, x.date) = (?1, e.entity, v.date) AND x.value IS NOT NULL)
    ORDER BY v.date DESC LIMIT 1)), '')
FROM visible_runs CROSS JOIN run_indicators i USING (run) CROSS JOIN entities e
WHERE i.indicator = ?1 AND e.kind = ?2
