-- Whether two filings may give the same figure: they have an item in common, and their dates overlap.
WITH spans AS MATERIALIZED (
    SELECT load, filing, present, min(date) AS first, max(date) AS last
    FROM figures WHERE +load IN (SELECT load FROM live_loads)
    GROUP BY load, filing, present)
SELECT EXISTS (
    SELECT 1 FROM spans a JOIN spans b
    ON (a.load, a.filing) < (b.load, b.filing) AND a.present & b.present AND a.first <= b.last AND b.first <= a.last)
