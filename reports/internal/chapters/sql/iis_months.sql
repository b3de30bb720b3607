-- For each month from ?1 on, how many banks have a known iis_episode, and how many have an episode.
SELECT date, count(*) AS assessed, CAST(sum(value) AS INTEGER) AS episodes
FROM indicators
WHERE indicator = 'iis_episode' AND date >= ?1 AND value IS NOT NULL
GROUP BY date ORDER BY date
