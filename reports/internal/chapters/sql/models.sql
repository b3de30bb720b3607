-- The models whose names begin with ?1.
SELECT model FROM estimates WHERE substr(model, 1, length(?1)) = ?1 GROUP BY model ORDER BY min(position), model
