-- The estimates of model ?1.
SELECT entity, term, estimate AS value, std_error AS stderror FROM estimates WHERE model = ?1 ORDER BY position
