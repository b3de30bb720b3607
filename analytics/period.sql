-- The period that a run is named for. Rates that run on past the statements create no period.
SELECT coalesce(
    (SELECT max(date) FROM statement_panel),
    (SELECT max(date) FROM panel WHERE entity <> 'ECONOMY'),
    (SELECT max(date) FROM line_versions WHERE entity <> 'ECONOMY'),
    '')
