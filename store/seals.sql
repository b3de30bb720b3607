-- What the seals cover. Each statement takes a JSON array of load or run numbers, and gives the number first.
--
-- Stored seals depend on these results: a migration that changes a table must rewrite the statement so that
-- it gives the same names, values and order. It may add columns at the end that are NULL in older rows.
-- Subjects and accounts appear by name, since their numbers differ from one warehouse to another.

-- name: load
SELECT load, load AS number, file, sha256, size, vintage, options, figures AS "count of figures", loaded_at, program, reader
FROM load_log WHERE load IN (SELECT value FROM json_each(?));

-- name: profile
SELECT load, profile, toml FROM load_profiles WHERE load IN (SELECT value FROM json_each(?));

-- name: sheets
SELECT load, part, member, sheet FROM load_parts WHERE load IN (SELECT value FROM json_each(?)) ORDER BY load, part;

-- name: entities
SELECT load, folded, declared, date, code, kind, name, sector, rating, short_rating
FROM subject_facts LEFT JOIN subjects USING (subject)
WHERE load IN (SELECT value FROM json_each(?)) ORDER BY load, folded, declared;

-- name: aliases
SELECT load, a.folded, s.folded AS "the entity"
FROM aliases l LEFT JOIN subjects a ON a.subject = l.alias LEFT JOIN subjects s ON s.subject = l.subject
WHERE load IN (SELECT value FROM json_each(?)) ORDER BY load, a.folded;

-- name: events
SELECT load, folded, date, event, cell FROM event_lines LEFT JOIN subjects USING (subject)
WHERE load IN (SELECT value FROM json_each(?)) ORDER BY load, folded, date, event;

-- name: figures
SELECT load, folded, date, filing, basis, whole, present, origins, {{items}}
FROM figures LEFT JOIN subjects USING (subject)
WHERE load IN (SELECT value FROM json_each(?)) ORDER BY id;

-- name: accounts
SELECT load, folded, date, filing, lines FROM account_lines a LEFT JOIN subjects USING (subject)
WHERE load IN (SELECT value FROM json_each(?)) ORDER BY a.rowid;

-- name: run
SELECT run, run AS number, label, period, until, as_of, seed, settings, program, created_at
FROM run_log WHERE run IN (SELECT value FROM json_each(?));

-- name: pinned load
SELECT run, load, seal FROM run_loads LEFT JOIN load_seals USING (load) WHERE run IN (SELECT value FROM json_each(?));

-- name: analysis
SELECT run, analysis, position, method, cause, missing, reason
FROM run_analyses WHERE run IN (SELECT value FROM json_each(?)) ORDER BY run, position;

-- name: attached file
SELECT run, name, hex(content) FROM run_files WHERE run IN (SELECT value FROM json_each(?));

-- name: indicator catalog
SELECT run, indicator, analysis, block, slot, unit, riskier, definition
FROM run_indicators WHERE run IN (SELECT value FROM json_each(?)) ORDER BY run, indicator;

-- name: indicator values
SELECT * FROM run_values WHERE run IN (SELECT value FROM json_each(?)) ORDER BY run, block, entity, date;

-- name: indicator notes
SELECT run, notes, slot, note FROM run_notes WHERE run IN (SELECT value FROM json_each(?)) ORDER BY run, notes, slot;

-- name: estimates
SELECT run, model, entity, term, position, analysis, estimate, std_error, note
FROM run_estimates WHERE run IN (SELECT value FROM json_each(?)) ORDER BY run, model, entity, term;
