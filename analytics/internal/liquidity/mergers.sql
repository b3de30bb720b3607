-- Each merger that a bank took part in.
SELECT entity, date FROM events JOIN entities USING (entity)
WHERE kind = 'bank' AND event = 'merger'
ORDER BY entity, date
