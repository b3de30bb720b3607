-- Each counterparty's ratings.
SELECT entity, coalesce(rating, '') AS rating, coalesce(short_rating, '') AS short_rating
FROM entities WHERE kind = 'counterparty'
ORDER BY entity
