-- Every item of the statements in the JSON array ?1.
SELECT p.entity, p.date, {{items}}
FROM json_each(?1) k CROSS JOIN panel p ON p.entity = k.value ->> 'Entity' AND p.date = k.value ->> 'Date'
