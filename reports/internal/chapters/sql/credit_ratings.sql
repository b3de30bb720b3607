-- Each counterparty's ratings, as they were loaded.
SELECT entity, coalesce(rating, '') AS long, coalesce(short_rating, '') AS short FROM entities WHERE kind = 'counterparty'
