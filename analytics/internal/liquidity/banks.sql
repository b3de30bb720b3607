-- Every bank, once for each merger that it took part in.
SELECT b.entity, b.name, coalesce(m.date, '') AS merger
FROM entities b
LEFT JOIN events m ON m.entity = b.entity AND m.event = 'merger'
WHERE b.kind = 'bank'
ORDER BY b.entity, m.date
