-- What a snapshot has in place of the warehouse's own objects of the same names, and besides them.
-- Every other view of schema.sql is created again on top of these.

CREATE TEMP TABLE live_loads (load INTEGER PRIMARY KEY, vintage TEXT NOT NULL);
CREATE TEMP TABLE scope (until TEXT NOT NULL);
CREATE TEMP TABLE visible_runs (run INTEGER PRIMARY KEY);

CREATE TEMP TABLE directory (
    subject INTEGER PRIMARY KEY, entity TEXT NOT NULL, is_alias INTEGER NOT NULL, kind TEXT NOT NULL,
    name TEXT NOT NULL, sector TEXT NOT NULL, rating TEXT NOT NULL, short_rating TEXT NOT NULL
);
CREATE INDEX temp.directory_by_entity ON directory (entity);

-- The view panel as a table. half_year, period and annual say which flows have that basis, with the same bits
-- as present.
CREATE TEMP TABLE panel (
    entity TEXT, date TEXT, present INTEGER, half_year INTEGER, period INTEGER, annual INTEGER, {{item_columns}},
    PRIMARY KEY (entity, date)
) WITHOUT ROWID;

CREATE TEMP VIEW flow_dates AS
SELECT p.entity, i.item, p.date FROM panel p CROSS JOIN items i ON i.class = 'flow' AND p.present & i.bit;

CREATE TEMP VIEW reported_flows AS
SELECT p.entity, i.item, p.date, CASE i.slot {{flow_cases}} END AS value,
       CASE WHEN p.half_year & i.bit THEN 'half-year' WHEN p.period & i.bit THEN 'period'
            WHEN p.annual & i.bit THEN 'annual' ELSE 'ytd' END AS basis
FROM panel p
CROSS JOIN items i ON i.class = 'flow' AND p.present & i.bit
WHERE substr(p.date, 9) = '31' OR NOT EXISTS (
    SELECT 1 FROM panel n
    WHERE n.entity = p.entity AND n.date > p.date AND n.date <= substr(p.date, 1, 8) || '31' AND n.present & i.bit);

-- The loads in scope, without a word of what happened to them later.
CREATE TEMP VIEW loads AS
SELECT load, file, sha256, l.vintage, size, figures,
       (SELECT group_concat(profile, ', ') FROM load_profiles p WHERE p.load = l.load) AS profile,
       options, loaded_at, program
FROM load_log l JOIN live_loads USING (load);

CREATE TEMP VIEW statement_panel AS
SELECT entity, date, {{items}} FROM panel p WHERE present & {{statement_items}};

-- Each month's last statement, dated at the month's end. One with total assets is preferred, so that a later
-- figure for deposits alone does not hide the balance sheet.
CREATE TEMP VIEW monthly AS
SELECT p.entity, iif(substr(p.date, 9) = '31', p.date, date(p.date, 'start of month', '+1 month', '-1 day')) AS date,
       p.date AS statement_date, e.kind, {{items}}
FROM entities e
CROSS JOIN panel p ON p.entity = e.entity AND p.present & {{statement_items}}
WHERE substr(p.date, 9) = '31' AND p.present & 1 OR NOT EXISTS (
    SELECT 1 FROM panel n
    WHERE n.entity = p.entity AND n.present & {{statement_items}}
      AND n.date BETWEEN substr(p.date, 1, 8) || '01' AND substr(p.date, 1, 8) || '31'
      AND (n.present & 1, n.date) > (p.present & 1, p.date));
