-- The last day of which the data can tell whether an entity of a kind had an event: that of its last figure or
-- event, unless the analyst gives one. An event on 31 December may be one given only by its year, in a list made
-- during that year, so it vouches only for the year before.
SELECT min(
    (SELECT until FROM scope),
    coalesce(nullif(:until, ''), max(
        coalesce((SELECT max((SELECT max(date) FROM panel p WHERE p.entity = e.entity)) FROM entities e WHERE kind = :kind), ''),
        coalesce((SELECT max(iif(date LIKE '%-12-31', date(date, '-1 year'), date))
                  FROM events JOIN entities USING (entity) WHERE kind = :kind), ''))))
