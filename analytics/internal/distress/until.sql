-- The last day of which the data can tell whether an entity of a kind had an event: that of its last figure or
-- event, unless the analyst gives one. No list tells of days after it became known, though it may be dated so:
-- an event given only as this year stands at 31 December.
SELECT min(
    (SELECT until FROM scope),
    coalesce(nullif(:until, ''), max(
        coalesce((SELECT max((SELECT max(date) FROM panel p WHERE p.entity = e.entity)) FROM entities e WHERE kind = :kind), ''),
        coalesce((SELECT max(min(v.date, l.vintage))
                  FROM events v JOIN entities USING (entity) JOIN live_loads l USING (load) WHERE kind = :kind), ''))))
