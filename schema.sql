-- The schema of an Atalaya warehouse.
--
-- The views under "The SQL interface" are promised to users and run in the stock sqlite3 shell (3.40).
-- Tables and the other views may change between formats, through migrations. Dates are YYYY-MM-DD text.
--
-- Figures and results are stored many to a row, with a bit in `present` for each value that the row holds.
-- A row for each value would take several times the space and the time; the views unpack them.

---------------------------------------------------------------------------------------------------------------
-- Loads. Each is one file as received and what was read from it.

-- The bytes of each source file, in pieces that are compressed one by one with zlib.
CREATE TABLE sources (
    sha256 TEXT NOT NULL,
    piece  INTEGER NOT NULL,
    zlib   BLOB NOT NULL,
    PRIMARY KEY (sha256, piece)
) STRICT;

CREATE TABLE load_log (
    load      INTEGER PRIMARY KEY,
    file      TEXT NOT NULL,     -- the file's name, without its folder
    sha256    TEXT NOT NULL,
    size      INTEGER NOT NULL,
    vintage   TEXT NOT NULL,     -- the day the figures became known
    options   TEXT NOT NULL,     -- JSON: the options that were given explicitly
    figures   INTEGER NOT NULL,
    loaded_at TEXT NOT NULL,
    program   TEXT NOT NULL,     -- the version that read the file
    reader    INTEGER NOT NULL   -- the version of the rules by which it was read
) STRICT;
CREATE INDEX load_log_by_sha256 ON load_log (sha256);

-- The text of each profile that a load used.
CREATE TABLE load_profiles (
    load    INTEGER NOT NULL REFERENCES load_log,
    profile TEXT NOT NULL,
    toml    TEXT NOT NULL,
    PRIMARY KEY (load, profile)
) STRICT;

-- The tables within a file: a member of a ZIP, a sheet of a workbook, or the file itself.
CREATE TABLE load_parts (
    load   INTEGER NOT NULL REFERENCES load_log,
    part   INTEGER NOT NULL,
    member TEXT NOT NULL,
    sheet  TEXT NOT NULL,
    PRIMARY KEY (load, part)
) STRICT, WITHOUT ROWID;

CREATE TABLE retractions (
    load         INTEGER PRIMARY KEY REFERENCES load_log,
    retracted_at TEXT NOT NULL,
    reason       TEXT NOT NULL
) STRICT;

-- A subject is an entity as a file wrote it, with case, accents and spacing folded away. Figures belong to
-- subjects, so that an alias loaded later, or retracted, regroups them without changing a row.
CREATE TABLE subjects (
    subject INTEGER PRIMARY KEY,
    folded  TEXT NOT NULL UNIQUE
) STRICT;

-- What each load said of a subject. An empty text says nothing.
CREATE TABLE subject_facts (
    subject      INTEGER NOT NULL REFERENCES subjects,
    load         INTEGER NOT NULL REFERENCES load_log,
    declared     INTEGER NOT NULL,  -- 1 if from an entities table, which overrides what statements say
    date         TEXT NOT NULL,     -- of the statement that gave the name and sector
    code         TEXT NOT NULL,
    kind         TEXT NOT NULL,
    name         TEXT NOT NULL,
    sector       TEXT NOT NULL,
    rating       TEXT NOT NULL,
    short_rating TEXT NOT NULL,
    PRIMARY KEY (subject, load, declared)
) STRICT, WITHOUT ROWID;

CREATE TABLE aliases (
    load    INTEGER NOT NULL REFERENCES load_log,
    alias   INTEGER NOT NULL REFERENCES subjects,
    subject INTEGER NOT NULL REFERENCES subjects,
    PRIMARY KEY (load, alias)
) STRICT, WITHOUT ROWID;

-- The items that one load gave for one subject and date.
CREATE TABLE figures (
    id      INTEGER PRIMARY KEY,
    load    INTEGER NOT NULL REFERENCES load_log,
    subject INTEGER NOT NULL REFERENCES subjects,
    date    TEXT NOT NULL,
    filing  TEXT NOT NULL,     -- the date of the later filing that repeats this date's figures, or ''
    basis   TEXT NOT NULL,     -- of the flows in the row
    whole   INTEGER NOT NULL,  -- 1 if the source lists every account, so that an absent one is zero
    present INTEGER NOT NULL,
    total_assets REAL, total_liabilities REAL, equity REAL, short_term_debt REAL, long_term_debt REAL,
    gross_loans REAL, commercial_loans REAL, consumer_loans REAL, mortgage_loans REAL,
    public_sector_exposure REAL, npl REAL, provisions REAL, foreclosed_assets REAL, cash REAL, reserves REAL,
    liquid_assets REAL, fx_loans REAL, risk_weighted_assets REAL, deposits REAL, demand_deposits REAL,
    savings_deposits REAL, time_deposits REAL, fx_deposits REAL, borrowings REAL, debt_securities REAL,
    interbank_borrowing REAL, foreign_borrowing REAL, callable_liabilities REAL, regulatory_capital REAL,
    current_assets REAL, inventories REAL, current_liabilities REAL, financial_debt REAL, distressed REAL,
    interest_expense REAL, financial_margin REAL, nonfinancial_income REAL, admin_expenses REAL, revenue REAL,
    pretax_income REAL, net_income REAL, share_price REAL, market_cap REAL, shares_outstanding REAL,
    cds_bp REAL, exposure REAL, equity_volatility REAL, default_probability REAL, deposit_var REAL,
    risk_free_rate REAL, repo_rate REAL,
    -- A JSON array with an element for each item present, in column order. An element is a cell, "D14" in
    -- part 0 or "3!D14" in part 3; or the terms of a sum of accounts, each [account, weight, amount, cell].
    origins TEXT NOT NULL
) STRICT;
CREATE INDEX figures_by_subject ON figures (subject, date, present, load, filing);

CREATE TABLE chart (
    id      INTEGER PRIMARY KEY,
    account TEXT NOT NULL,
    label   TEXT NOT NULL,
    UNIQUE (account, label)
) STRICT;

-- The lines of the sources, whether or not an item uses them.
CREATE TABLE account_lines (
    load    INTEGER NOT NULL REFERENCES load_log,
    subject INTEGER NOT NULL REFERENCES subjects,
    date    TEXT NOT NULL,
    filing  TEXT NOT NULL,
    -- A JSON array of lines, each [chart id, amount, cell]. The stock shell may read an amount's last bit
    -- differently from the program; items are never derived from here.
    lines   TEXT NOT NULL
) STRICT;
CREATE INDEX account_lines_by_subject ON account_lines (subject, date, load, filing);

CREATE TABLE event_lines (
    load    INTEGER NOT NULL REFERENCES load_log,
    subject INTEGER NOT NULL REFERENCES subjects,
    date    TEXT NOT NULL,
    event   TEXT NOT NULL,
    cell    TEXT NOT NULL,
    PRIMARY KEY (load, subject, date, event)
) STRICT, WITHOUT ROWID;

-- A seal is a JSON object, written last, that repeats the short fields of a load or a run and holds a SHA-256
-- of each kind of its rows; store/seals.sql says which. "atalaya verify" works it out again and compares.
CREATE TABLE load_seals (
    load INTEGER PRIMARY KEY REFERENCES load_log,
    seal TEXT NOT NULL
) STRICT;

-- The items, filled in from the program's catalog.
CREATE TABLE items (
    item       TEXT PRIMARY KEY,
    slot       INTEGER NOT NULL,  -- its place among the item columns of figures
    bit        INTEGER NOT NULL,  -- 1 << slot
    class      TEXT NOT NULL,
    unit       TEXT NOT NULL,
    riskier    TEXT NOT NULL,
    definition TEXT NOT NULL
) STRICT, WITHOUT ROWID;

-- The entity that each subject now belongs to. This is the one table that changes: it is worked out from
-- subject_facts and aliases at each load and retraction. Runs work out their own and never read it.
CREATE TABLE directory (
    subject      INTEGER PRIMARY KEY,
    entity       TEXT NOT NULL,
    is_alias     INTEGER NOT NULL,
    kind         TEXT NOT NULL,
    name         TEXT NOT NULL,
    sector       TEXT NOT NULL,
    rating       TEXT NOT NULL,
    short_rating TEXT NOT NULL
) STRICT;
CREATE INDEX directory_by_entity ON directory (entity);

---------------------------------------------------------------------------------------------------------------
-- Runs. Each pins what it read and holds what it found.

CREATE TABLE run_log (
    run        INTEGER PRIMARY KEY,
    label      TEXT UNIQUE,
    period     TEXT NOT NULL,
    until      TEXT NOT NULL,  -- nothing dated later was read; '' if there was no limit
    as_of      TEXT NOT NULL,  -- nothing of a later vintage was read; '' if there was no limit
    seed       INTEGER NOT NULL,
    settings   TEXT NOT NULL,  -- TOML, with the defaults filled in
    program    TEXT NOT NULL,
    created_at TEXT NOT NULL
) STRICT;

CREATE TABLE run_loads (
    run  INTEGER NOT NULL REFERENCES run_log,
    load INTEGER NOT NULL REFERENCES load_log,
    PRIMARY KEY (run, load)
) STRICT, WITHOUT ROWID;

-- The analyses that a run attempted, in order.
CREATE TABLE run_analyses (
    run      INTEGER NOT NULL REFERENCES run_log,
    position INTEGER NOT NULL,
    analysis TEXT NOT NULL,
    method   INTEGER NOT NULL,  -- the version of its method
    cause    TEXT NOT NULL,     -- a key for why it was skipped; '' if it ran
    missing  TEXT NOT NULL,     -- the inputs it lacked: commas between needs, bars between alternatives
    reason   TEXT NOT NULL,     -- the same in a sentence
    PRIMARY KEY (run, position)
) STRICT, WITHOUT ROWID;

-- Files that the settings name: the logo and the analyst's commentary.
CREATE TABLE run_files (
    run     INTEGER NOT NULL REFERENCES run_log,
    name    TEXT NOT NULL,
    content BLOB NOT NULL,
    PRIMARY KEY (run, name)
) STRICT;

-- Every indicator that the program knew at a run, and where in run_values it stands.
CREATE TABLE run_indicators (
    run        INTEGER NOT NULL REFERENCES run_log,
    indicator  TEXT NOT NULL,
    analysis   TEXT NOT NULL,
    block      INTEGER NOT NULL,
    slot       INTEGER NOT NULL,
    unit       TEXT NOT NULL,
    riskier    TEXT NOT NULL,
    definition TEXT NOT NULL,
    PRIMARY KEY (run, indicator)
) STRICT, WITHOUT ROWID;

-- A value that is present but NULL is undefined, and has a note.
CREATE TABLE run_values (
    run     INTEGER NOT NULL REFERENCES run_log,
    block   INTEGER NOT NULL,
    entity  TEXT NOT NULL,
    date    TEXT NOT NULL,
    present INTEGER NOT NULL,
    notes   INTEGER,
    v0 REAL, v1 REAL, v2 REAL, v3 REAL, v4 REAL, v5 REAL, v6 REAL, v7 REAL, v8 REAL, v9 REAL, v10 REAL,
    v11 REAL, v12 REAL, v13 REAL, v14 REAL, v15 REAL, v16 REAL, v17 REAL, v18 REAL, v19 REAL, v20 REAL,
    v21 REAL, v22 REAL, v23 REAL, v24 REAL, v25 REAL, v26 REAL, v27 REAL, v28 REAL, v29 REAL, v30 REAL,
    v31 REAL,
    PRIMARY KEY (run, block, entity, date)
) STRICT, WITHOUT ROWID;

-- Rows of run_values that have the same notes share them.
CREATE TABLE run_notes (
    run   INTEGER NOT NULL REFERENCES run_log,
    notes INTEGER NOT NULL,
    slot  INTEGER NOT NULL,
    note  TEXT NOT NULL,
    PRIMARY KEY (run, notes, slot)
) STRICT, WITHOUT ROWID;

CREATE TABLE run_estimates (
    run       INTEGER NOT NULL REFERENCES run_log,
    model     TEXT NOT NULL,
    entity    TEXT NOT NULL,
    term      TEXT NOT NULL,
    position  INTEGER NOT NULL,  -- the order in which the analysis gave them
    analysis  TEXT NOT NULL,
    estimate  REAL,
    std_error REAL,
    note      TEXT,
    PRIMARY KEY (run, model, entity, term)
) STRICT, WITHOUT ROWID;

-- A run's seal holds the fingerprints of its loads' seals too.
CREATE TABLE run_seals (
    run  INTEGER PRIMARY KEY REFERENCES run_log,
    seal TEXT NOT NULL
) STRICT;

---------------------------------------------------------------------------------------------------------------
-- Working views. A run's snapshot replaces those that say what is in scope, and reuses the rest unchanged.

CREATE VIEW live_loads AS
SELECT load, vintage FROM load_log WHERE load NOT IN (SELECT load FROM retractions);

CREATE VIEW scope AS
SELECT '9999-12-31' AS until;

CREATE VIEW visible_runs AS
SELECT run FROM run_log;

-- Of two versions of a figure, the greater (vintage, filing, load, id) wins.
CREATE VIEW figure_versions AS
SELECT d.entity, l.vintage, f.*
FROM directory d
CROSS JOIN figures f ON f.subject = d.subject
CROSS JOIN live_loads l ON l.load = f.load
WHERE +f.date <= (SELECT until FROM scope);

-- The same without the values, which SQLite is far quicker to plan.
CREATE VIEW version_keys AS
SELECT d.entity, f.date, f.present, l.vintage, f.filing, f.load, f.id
FROM directory d
CROSS JOIN figures f ON f.subject = d.subject
CROSS JOIN live_loads l ON l.load = f.load
WHERE +f.date <= (SELECT until FROM scope);

-- Every item of every row, present or not.
CREATE VIEW item_slots AS
SELECT v.entity, v.date, i.item,
       CASE i.slot
           WHEN 0 THEN v.total_assets WHEN 1 THEN v.total_liabilities WHEN 2 THEN v.equity
           WHEN 3 THEN v.short_term_debt WHEN 4 THEN v.long_term_debt WHEN 5 THEN v.gross_loans
           WHEN 6 THEN v.commercial_loans WHEN 7 THEN v.consumer_loans WHEN 8 THEN v.mortgage_loans
           WHEN 9 THEN v.public_sector_exposure WHEN 10 THEN v.npl WHEN 11 THEN v.provisions
           WHEN 12 THEN v.foreclosed_assets WHEN 13 THEN v.cash WHEN 14 THEN v.reserves
           WHEN 15 THEN v.liquid_assets WHEN 16 THEN v.fx_loans WHEN 17 THEN v.risk_weighted_assets
           WHEN 18 THEN v.deposits WHEN 19 THEN v.demand_deposits WHEN 20 THEN v.savings_deposits
           WHEN 21 THEN v.time_deposits WHEN 22 THEN v.fx_deposits WHEN 23 THEN v.borrowings
           WHEN 24 THEN v.debt_securities WHEN 25 THEN v.interbank_borrowing WHEN 26 THEN v.foreign_borrowing
           WHEN 27 THEN v.callable_liabilities WHEN 28 THEN v.regulatory_capital WHEN 29 THEN v.current_assets
           WHEN 30 THEN v.inventories WHEN 31 THEN v.current_liabilities WHEN 32 THEN v.financial_debt
           WHEN 33 THEN v.distressed WHEN 34 THEN v.interest_expense WHEN 35 THEN v.financial_margin
           WHEN 36 THEN v.nonfinancial_income WHEN 37 THEN v.admin_expenses WHEN 38 THEN v.revenue
           WHEN 39 THEN v.pretax_income WHEN 40 THEN v.net_income WHEN 41 THEN v.share_price
           WHEN 42 THEN v.market_cap WHEN 43 THEN v.shares_outstanding WHEN 44 THEN v.cds_bp
           WHEN 45 THEN v.exposure WHEN 46 THEN v.equity_volatility WHEN 47 THEN v.default_probability
           WHEN 48 THEN v.deposit_var WHEN 49 THEN v.risk_free_rate WHEN 50 THEN v.repo_rate
       END AS value,
       v.vintage, v.filing, v.load, v.id, v.basis, v.present, i.bit
FROM figure_versions v
CROSS JOIN items i;

CREATE VIEW item_versions AS
SELECT * FROM item_slots WHERE present & bit;

CREATE VIEW reported AS
SELECT * FROM item_versions v
WHERE NOT EXISTS (
    SELECT 1 FROM version_keys n
    WHERE n.entity = v.entity AND n.date = v.date AND n.id <> v.id AND n.present & v.bit
      AND (n.vintage, n.filing, n.load, n.id) > (v.vintage, v.filing, v.load, v.id));

-- Any one of assets, liabilities and equity, the first three bits, follows from the other two.
CREATE VIEW derived AS
SELECT v.entity, v.date, v.id, i.item,
       iif(i.item = 'total_assets', a.value + b.value, a.value - b.value) AS value
FROM version_keys v
CROSS JOIN items i ON i.item IN ('total_assets', 'total_liabilities', 'equity') AND NOT v.present & i.bit
CROSS JOIN reported a ON a.entity = v.entity AND a.date = v.date AND a.id = v.id
     AND a.item = iif(i.item = 'total_assets', 'total_liabilities', 'total_assets')
CROSS JOIN reported b ON b.entity = v.entity AND b.date = v.date
     AND b.item = iif(i.item = 'equity', 'total_liabilities', 'equity')
WHERE NOT EXISTS (SELECT 1 FROM version_keys n WHERE n.entity = v.entity AND n.date = v.date AND n.present & i.bit);

-- The row of figures that gives each item.
CREATE VIEW winners AS
SELECT v.entity, v.date, i.item, v.id FROM version_keys v CROSS JOIN items i ON v.present & i.bit
WHERE NOT EXISTS (
    SELECT 1 FROM version_keys n
    WHERE n.entity = v.entity AND n.date = v.date AND n.present & i.bit
      AND (n.vintage, n.filing, n.load, n.id) > (v.vintage, v.filing, v.load, v.id));

-- Every item side by side, for each entity and date: the newest row, with its gaps filled from older ones.
-- gaps.value has the bits of the items that only older rows hold; json_each serves to work it out once a row.
CREATE VIEW panel AS
SELECT v.entity, v.date,
    coalesce(v.total_assets, iif(gaps.value >> 0 & 1, (SELECT total_assets FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'total_assets'))), NULL),
        coalesce(v.total_liabilities, iif(gaps.value >> 1 & 1, (SELECT total_liabilities FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'total_liabilities'))), NULL))
        + coalesce(v.equity, iif(gaps.value >> 2 & 1, (SELECT equity FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'equity'))), NULL))) AS total_assets,
    coalesce(v.total_liabilities, iif(gaps.value >> 1 & 1, (SELECT total_liabilities FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'total_liabilities'))), NULL),
        coalesce(v.total_assets, iif(gaps.value >> 0 & 1, (SELECT total_assets FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'total_assets'))), NULL))
        - coalesce(v.equity, iif(gaps.value >> 2 & 1, (SELECT equity FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'equity'))), NULL))) AS total_liabilities,
    coalesce(v.equity, iif(gaps.value >> 2 & 1, (SELECT equity FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'equity'))), NULL),
        coalesce(v.total_assets, iif(gaps.value >> 0 & 1, (SELECT total_assets FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'total_assets'))), NULL))
        - coalesce(v.total_liabilities, iif(gaps.value >> 1 & 1, (SELECT total_liabilities FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'total_liabilities'))), NULL))) AS equity,
    coalesce(v.short_term_debt, iif(gaps.value >> 3 & 1, (SELECT short_term_debt FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'short_term_debt'))), NULL)) AS short_term_debt,
    coalesce(v.long_term_debt, iif(gaps.value >> 4 & 1, (SELECT long_term_debt FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'long_term_debt'))), NULL)) AS long_term_debt,
    coalesce(v.gross_loans, iif(gaps.value >> 5 & 1, (SELECT gross_loans FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'gross_loans'))), NULL)) AS gross_loans,
    coalesce(v.commercial_loans, iif(gaps.value >> 6 & 1, (SELECT commercial_loans FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'commercial_loans'))), NULL)) AS commercial_loans,
    coalesce(v.consumer_loans, iif(gaps.value >> 7 & 1, (SELECT consumer_loans FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'consumer_loans'))), NULL)) AS consumer_loans,
    coalesce(v.mortgage_loans, iif(gaps.value >> 8 & 1, (SELECT mortgage_loans FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'mortgage_loans'))), NULL)) AS mortgage_loans,
    coalesce(v.public_sector_exposure, iif(gaps.value >> 9 & 1, (SELECT public_sector_exposure FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'public_sector_exposure'))), NULL)) AS public_sector_exposure,
    coalesce(v.npl, iif(gaps.value >> 10 & 1, (SELECT npl FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'npl'))), NULL)) AS npl,
    coalesce(v.provisions, iif(gaps.value >> 11 & 1, (SELECT provisions FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'provisions'))), NULL)) AS provisions,
    coalesce(v.foreclosed_assets, iif(gaps.value >> 12 & 1, (SELECT foreclosed_assets FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'foreclosed_assets'))), NULL)) AS foreclosed_assets,
    coalesce(v.cash, iif(gaps.value >> 13 & 1, (SELECT cash FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'cash'))), NULL)) AS cash,
    coalesce(v.reserves, iif(gaps.value >> 14 & 1, (SELECT reserves FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'reserves'))), NULL)) AS reserves,
    coalesce(v.liquid_assets, iif(gaps.value >> 15 & 1, (SELECT liquid_assets FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'liquid_assets'))), NULL)) AS liquid_assets,
    coalesce(v.fx_loans, iif(gaps.value >> 16 & 1, (SELECT fx_loans FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'fx_loans'))), NULL)) AS fx_loans,
    coalesce(v.risk_weighted_assets, iif(gaps.value >> 17 & 1, (SELECT risk_weighted_assets FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'risk_weighted_assets'))), NULL)) AS risk_weighted_assets,
    coalesce(v.deposits, iif(gaps.value >> 18 & 1, (SELECT deposits FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'deposits'))), NULL)) AS deposits,
    coalesce(v.demand_deposits, iif(gaps.value >> 19 & 1, (SELECT demand_deposits FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'demand_deposits'))), NULL)) AS demand_deposits,
    coalesce(v.savings_deposits, iif(gaps.value >> 20 & 1, (SELECT savings_deposits FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'savings_deposits'))), NULL)) AS savings_deposits,
    coalesce(v.time_deposits, iif(gaps.value >> 21 & 1, (SELECT time_deposits FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'time_deposits'))), NULL)) AS time_deposits,
    coalesce(v.fx_deposits, iif(gaps.value >> 22 & 1, (SELECT fx_deposits FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'fx_deposits'))), NULL)) AS fx_deposits,
    coalesce(v.borrowings, iif(gaps.value >> 23 & 1, (SELECT borrowings FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'borrowings'))), NULL)) AS borrowings,
    coalesce(v.debt_securities, iif(gaps.value >> 24 & 1, (SELECT debt_securities FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'debt_securities'))), NULL)) AS debt_securities,
    coalesce(v.interbank_borrowing, iif(gaps.value >> 25 & 1, (SELECT interbank_borrowing FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'interbank_borrowing'))), NULL)) AS interbank_borrowing,
    coalesce(v.foreign_borrowing, iif(gaps.value >> 26 & 1, (SELECT foreign_borrowing FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'foreign_borrowing'))), NULL)) AS foreign_borrowing,
    coalesce(v.callable_liabilities, iif(gaps.value >> 27 & 1, (SELECT callable_liabilities FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'callable_liabilities'))), NULL)) AS callable_liabilities,
    coalesce(v.regulatory_capital, iif(gaps.value >> 28 & 1, (SELECT regulatory_capital FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'regulatory_capital'))), NULL)) AS regulatory_capital,
    coalesce(v.current_assets, iif(gaps.value >> 29 & 1, (SELECT current_assets FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'current_assets'))), NULL)) AS current_assets,
    coalesce(v.inventories, iif(gaps.value >> 30 & 1, (SELECT inventories FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'inventories'))), NULL)) AS inventories,
    coalesce(v.current_liabilities, iif(gaps.value >> 31 & 1, (SELECT current_liabilities FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'current_liabilities'))), NULL)) AS current_liabilities,
    coalesce(v.financial_debt, iif(gaps.value >> 32 & 1, (SELECT financial_debt FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'financial_debt'))), NULL)) AS financial_debt,
    coalesce(v.distressed, iif(gaps.value >> 33 & 1, (SELECT distressed FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'distressed'))), NULL)) AS distressed,
    coalesce(v.interest_expense, iif(gaps.value >> 34 & 1, (SELECT interest_expense FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'interest_expense'))), NULL)) AS interest_expense,
    coalesce(v.financial_margin, iif(gaps.value >> 35 & 1, (SELECT financial_margin FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'financial_margin'))), NULL)) AS financial_margin,
    coalesce(v.nonfinancial_income, iif(gaps.value >> 36 & 1, (SELECT nonfinancial_income FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'nonfinancial_income'))), NULL)) AS nonfinancial_income,
    coalesce(v.admin_expenses, iif(gaps.value >> 37 & 1, (SELECT admin_expenses FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'admin_expenses'))), NULL)) AS admin_expenses,
    coalesce(v.revenue, iif(gaps.value >> 38 & 1, (SELECT revenue FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'revenue'))), NULL)) AS revenue,
    coalesce(v.pretax_income, iif(gaps.value >> 39 & 1, (SELECT pretax_income FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'pretax_income'))), NULL)) AS pretax_income,
    coalesce(v.net_income, iif(gaps.value >> 40 & 1, (SELECT net_income FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'net_income'))), NULL)) AS net_income,
    coalesce(v.share_price, iif(gaps.value >> 41 & 1, (SELECT share_price FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'share_price'))), NULL)) AS share_price,
    coalesce(v.market_cap, iif(gaps.value >> 42 & 1, (SELECT market_cap FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'market_cap'))), NULL)) AS market_cap,
    coalesce(v.shares_outstanding, iif(gaps.value >> 43 & 1, (SELECT shares_outstanding FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'shares_outstanding'))), NULL)) AS shares_outstanding,
    coalesce(v.cds_bp, iif(gaps.value >> 44 & 1, (SELECT cds_bp FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'cds_bp'))), NULL)) AS cds_bp,
    coalesce(v.exposure, iif(gaps.value >> 45 & 1, (SELECT exposure FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'exposure'))), NULL)) AS exposure,
    coalesce(v.equity_volatility, iif(gaps.value >> 46 & 1, (SELECT equity_volatility FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'equity_volatility'))), NULL)) AS equity_volatility,
    coalesce(v.default_probability, iif(gaps.value >> 47 & 1, (SELECT default_probability FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'default_probability'))), NULL)) AS default_probability,
    coalesce(v.deposit_var, iif(gaps.value >> 48 & 1, (SELECT deposit_var FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'deposit_var'))), NULL)) AS deposit_var,
    coalesce(v.risk_free_rate, iif(gaps.value >> 49 & 1, (SELECT risk_free_rate FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'risk_free_rate'))), NULL)) AS risk_free_rate,
    coalesce(v.repo_rate, iif(gaps.value >> 50 & 1, (SELECT repo_rate FROM figures WHERE id = (SELECT id FROM winners WHERE (entity, date, item) = (v.entity, v.date, 'repo_rate'))), NULL)) AS repo_rate
FROM figure_versions v
CROSS JOIN json_each((
    SELECT coalesce(sum(DISTINCT i.bit), 0) FROM version_keys n CROSS JOIN items i ON n.present & ~v.present & i.bit
    WHERE n.entity = v.entity AND n.date = v.date AND n.present & ~v.present)) gaps
WHERE NOT EXISTS (
    SELECT 1 FROM version_keys n
    WHERE n.entity = v.entity AND n.date = v.date AND n.id <> v.id
      AND (n.vintage, n.filing, n.load, n.id) > (v.vintage, v.filing, v.load, v.id));

-- The rows of panel that have a balance-sheet or flow item, and not only prices.
CREATE VIEW statement_panel AS
SELECT p.* FROM panel p
WHERE EXISTS (
    SELECT 1 FROM version_keys v
    WHERE v.entity = p.entity AND v.date = p.date
      AND v.present & (SELECT sum(bit) FROM items WHERE class NOT IN ('market', 'supplied', 'economy')));

CREATE VIEW flow_dates AS
SELECT v.entity, i.item, v.date FROM version_keys v CROSS JOIN items i ON i.class = 'flow' AND v.present & i.bit;

-- Each month's last figure for each flow.
CREATE VIEW reported_flows AS
SELECT v.entity, i.item, v.date,
       CASE i.slot
           WHEN 34 THEN f.interest_expense WHEN 35 THEN f.financial_margin WHEN 36 THEN f.nonfinancial_income
           WHEN 37 THEN f.admin_expenses WHEN 38 THEN f.revenue WHEN 39 THEN f.pretax_income WHEN 40 THEN f.net_income
       END AS value,
       f.basis
FROM version_keys v
CROSS JOIN items i ON i.class = 'flow' AND v.present & i.bit
CROSS JOIN figures f ON f.id = v.id
WHERE NOT EXISTS (
    SELECT 1 FROM version_keys n
    WHERE n.entity = v.entity AND n.date BETWEEN v.date AND substr(v.date, 1, 8) || '31' AND n.id <> v.id AND n.present & i.bit
      AND (n.date, n.vintage, n.filing, n.load, n.id) > (v.date, v.vintage, v.filing, v.load, v.id));

-- An entity's reporting step is the longest of 12, 6, 3 and 1 months that fits all the dates it reported
-- in the past year. The next two months count too, so that monthly reports that begin in March or June are
-- not taken for quarterly ones.
CREATE VIEW flow_calendar AS
SELECT f.*,
       substr(f.date, 6, 2) + 0 AS month,
       substr(f.date, 1, 4) AS year,
       substr(f.date, 1, 4) - 1 AS last_year,
       iif(substr(f.date, 6, 2) % 3, 1, (
           SELECT min(CASE f.basis WHEN 'period' THEN 3 WHEN 'half-year' THEN 6 ELSE 12 END,
                      min(CASE substr(w.date, 6, 2) WHEN '12' THEN 12 WHEN '06' THEN 6 WHEN '03' THEN 3 WHEN '09' THEN 3 ELSE 1 END))
           FROM flow_dates w
           WHERE w.entity = f.entity AND w.item = f.item
             AND w.date >= date(f.date, 'start of month', '-11 months')
             AND w.date < date(f.date, 'start of month', '+3 months'))) AS step
FROM reported_flows f;

CREATE VIEW line_versions AS
SELECT d.entity, l.vintage, a.rowid AS id, a.*
FROM directory d
CROSS JOIN account_lines a ON a.subject = d.subject
CROSS JOIN live_loads l ON l.load = a.load
WHERE +a.date <= (SELECT until FROM scope);

---------------------------------------------------------------------------------------------------------------
-- The SQL interface.

CREATE VIEW entities AS
SELECT entity, kind, iif(name = '', entity, name) AS name, nullif(sector, '') AS sector,
       nullif(rating, '') AS rating, nullif(short_rating, '') AS short_rating
FROM directory WHERE NOT is_alias;

-- What is reported or derived; load is NULL for the latter. As a UNION, SQLite would work out the whole view
-- for an outer join or a correlated subquery.
CREATE VIEW statements AS
SELECT entity, date, item,
       coalesce(value, (SELECT d.value FROM derived d WHERE (d.entity, d.date, d.item) = (v.entity, v.date, v.item))) AS value,
       iif(present & bit, load, NULL) AS load
FROM item_slots v
WHERE (present | 7) & bit AND CASE
    WHEN present & bit THEN NOT EXISTS (
        SELECT 1 FROM version_keys n
        WHERE n.entity = v.entity AND n.date = v.date AND n.id <> v.id AND n.present & v.bit
          AND (n.vintage, n.filing, n.load, n.id) > (v.vintage, v.filing, v.load, v.id))
    WHEN present & 7 THEN EXISTS (SELECT 1 FROM derived d WHERE (d.entity, d.date, d.id, d.item) = (v.entity, v.date, v.id, v.item))
END;

CREATE VIEW bank_statements AS
SELECT p.* FROM entities e CROSS JOIN statement_panel p ON p.entity = e.entity WHERE e.kind = 'bank';

CREATE VIEW firm_statements AS
SELECT p.* FROM entities e CROSS JOIN statement_panel p ON p.entity = e.entity WHERE e.kind = 'firm';

-- period_value covers the last period_months months. Other months are found by calendar and must have the
-- same basis; where one is absent, the result is NULL.
CREATE VIEW flows AS
SELECT entity, date, item,
       CASE
           WHEN basis = 'period' THEN value
           WHEN basis = 'annual' THEN iif(step = 12, value, NULL)
           WHEN step = iif(basis = 'half-year' AND month > 6, month - 6, month) THEN value
           ELSE value - (
               SELECT p.value FROM reported_flows p
               WHERE (p.entity, p.item, p.basis) = (f.entity, f.item, f.basis)
                 AND p.date BETWEEN printf('%s-%02d-01', f.year, f.month - f.step) AND printf('%s-%02d-31', f.year, f.month - f.step))
       END AS period_value,
       CASE
           WHEN basis = 'annual' OR (basis = 'ytd' AND month = 12) THEN value
           WHEN basis = 'period' THEN (
               SELECT iif(count(*) = 12 / f.step, sum(p.value), NULL) FROM reported_flows p
               WHERE (p.entity, p.item, p.basis) = (f.entity, f.item, f.basis)
                 AND p.date > f.last_year || substr(f.date, 5, 4) || '31' AND p.date <= f.date)
           -- This month, plus what was left of last year after the same month. By halves, one June adds to it.
           ELSE value
               + iif(basis = 'ytd' OR month = 6, 0, (
                   SELECT p.value FROM reported_flows p
                   WHERE (p.entity, p.item, p.basis) = (f.entity, f.item, f.basis)
                     AND p.date BETWEEN iif(f.month > 6, f.year, f.last_year) || '-06-01'
                                    AND iif(f.month > 6, f.year, f.last_year) || '-06-30'))
               + iif(month = 12, 0, (
                   SELECT p.value FROM reported_flows p
                   WHERE (p.entity, p.item, p.basis) = (f.entity, f.item, f.basis)
                     AND p.date BETWEEN f.last_year || '-12-01' AND f.last_year || '-12-31'))
               - iif(basis = 'half-year' AND month % 6 = 0, 0, (
                   SELECT p.value FROM reported_flows p
                   WHERE (p.entity, p.item, p.basis) = (f.entity, f.item, f.basis)
                     AND p.date BETWEEN f.last_year || substr(f.date, 5, 4) || '01' AND f.last_year || substr(f.date, 5, 4) || '31'))
       END AS trailing_12m,
       step AS period_months, value AS reported_value, basis
FROM flow_calendar f;

-- A line gives way to a later version of its account, and to any later source that lists every account.
CREATE VIEW accounts AS
SELECT v.entity, v.date, c.account, c.label, CAST(line.value ->> 1 AS REAL) AS value, v.load
FROM line_versions v
CROSS JOIN json_each(v.lines) line
CROSS JOIN chart c ON c.id = line.value ->> 0
WHERE NOT EXISTS (
    SELECT 1 FROM figure_versions n
    WHERE n.entity = v.entity AND n.date = v.date AND n.whole
      AND (n.vintage, n.filing, n.load) > (v.vintage, v.filing, v.load))
AND NOT EXISTS (
    SELECT 1 FROM line_versions n
    WHERE n.entity = v.entity AND n.date = v.date
      AND (n.vintage, n.filing, n.load, n.id) > (v.vintage, v.filing, v.load, v.id)
      AND EXISTS (SELECT 1 FROM chart same WHERE same.account = c.account AND instr(n.lines, '[' || same.id || ',')));

CREATE VIEW revisions AS
SELECT v.entity, v.date, v.item, o.value AS old_value, v.value AS new_value, v.vintage, v.load, o.load AS old_load
FROM version_keys w
CROSS JOIN version_keys earlier ON earlier.entity = w.entity AND earlier.date = w.date AND earlier.id <> w.id
      AND (earlier.vintage, earlier.filing, earlier.load, earlier.id) < (w.vintage, w.filing, w.load, w.id)
CROSS JOIN item_versions v ON v.entity = w.entity AND v.date = w.date AND v.id = w.id AND earlier.present & v.bit
CROSS JOIN item_versions o ON o.entity = w.entity AND o.date = w.date AND o.id = earlier.id AND o.item = v.item
WHERE o.value <> v.value AND NOT EXISTS (
    SELECT 1 FROM version_keys m
    WHERE m.entity = v.entity AND m.date = v.date AND m.present & v.bit
      AND (m.vintage, m.filing, m.load, m.id) > (o.vintage, o.filing, o.load, o.id)
      AND (m.vintage, m.filing, m.load, m.id) < (v.vintage, v.filing, v.load, v.id));

CREATE VIEW events AS
SELECT d.entity, e.date, e.event, e.event <> 'merger' AS distress, min(e.load) AS load
FROM event_lines e
JOIN directory d USING (subject)
JOIN live_loads USING (load)
WHERE e.date <= (SELECT until FROM scope)
GROUP BY d.entity, e.date, e.event;

CREATE VIEW loads AS
SELECT load, file, sha256, vintage, size, figures,
       (SELECT group_concat(profile, ', ') FROM load_profiles p WHERE p.load = l.load) AS profile,
       options, loaded_at, program, r.retracted_at, r.reason AS retraction_reason
FROM load_log l LEFT JOIN retractions r USING (load);

CREATE VIEW runs AS
SELECT run, label, period, nullif(as_of, '') AS as_of, seed, program, created_at, settings
FROM run_log JOIN visible_runs USING (run);

-- reason is NULL for an analysis that ran.
CREATE VIEW analyses AS
SELECT run, analysis, method AS method_version, nullif(reason, '') AS reason
FROM run_analyses JOIN visible_runs USING (run);

CREATE VIEW indicators AS
SELECT i.run, i.indicator, r.entity, r.date,
       CASE i.slot
           WHEN 0 THEN r.v0 WHEN 1 THEN r.v1 WHEN 2 THEN r.v2 WHEN 3 THEN r.v3 WHEN 4 THEN r.v4
           WHEN 5 THEN r.v5 WHEN 6 THEN r.v6 WHEN 7 THEN r.v7 WHEN 8 THEN r.v8 WHEN 9 THEN r.v9
           WHEN 10 THEN r.v10 WHEN 11 THEN r.v11 WHEN 12 THEN r.v12 WHEN 13 THEN r.v13 WHEN 14 THEN r.v14
           WHEN 15 THEN r.v15 WHEN 16 THEN r.v16 WHEN 17 THEN r.v17 WHEN 18 THEN r.v18 WHEN 19 THEN r.v19
           WHEN 20 THEN r.v20 WHEN 21 THEN r.v21 WHEN 22 THEN r.v22 WHEN 23 THEN r.v23 WHEN 24 THEN r.v24
           WHEN 25 THEN r.v25 WHEN 26 THEN r.v26 WHEN 27 THEN r.v27 WHEN 28 THEN r.v28 WHEN 29 THEN r.v29
           WHEN 30 THEN r.v30 WHEN 31 THEN r.v31
       END AS value,
       (SELECT note FROM run_notes n WHERE (n.run, n.notes, n.slot) = (r.run, r.notes, i.slot)) AS note
FROM visible_runs v
CROSS JOIN run_indicators i ON i.run = v.run
CROSS JOIN run_values r ON r.run = i.run AND r.block = i.block AND r.present & (1 << i.slot);

CREATE VIEW estimates AS
SELECT run, model, entity, term, estimate, std_error, note, position
FROM run_estimates JOIN visible_runs USING (run);

CREATE VIEW latest_indicators AS
SELECT * FROM indicators WHERE run = (SELECT max(run) FROM visible_runs);

CREATE VIEW latest_estimates AS
SELECT * FROM estimates WHERE run = (SELECT max(run) FROM visible_runs);

CREATE VIEW indicator_catalog AS
SELECT indicator AS name, unit, definition, riskier, analysis, indicator
FROM run_indicators WHERE run = (SELECT max(run) FROM visible_runs);

CREATE VIEW item_catalog AS
SELECT item AS name, unit, definition, riskier, class, item FROM items;

---------------------------------------------------------------------------------------------------------------
-- Loads and runs are append-only.

CREATE TRIGGER sources_no_update BEFORE UPDATE ON sources BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER sources_no_delete BEFORE DELETE ON sources BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER load_log_no_update BEFORE UPDATE ON load_log BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER load_log_no_delete BEFORE DELETE ON load_log BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER load_profiles_no_update BEFORE UPDATE ON load_profiles BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER load_profiles_no_delete BEFORE DELETE ON load_profiles BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER load_parts_no_update BEFORE UPDATE ON load_parts BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER load_parts_no_delete BEFORE DELETE ON load_parts BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER subjects_no_update BEFORE UPDATE ON subjects BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER subjects_no_delete BEFORE DELETE ON subjects BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER subject_facts_no_update BEFORE UPDATE ON subject_facts BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER subject_facts_no_delete BEFORE DELETE ON subject_facts BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER aliases_no_update BEFORE UPDATE ON aliases BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER aliases_no_delete BEFORE DELETE ON aliases BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER figures_no_update BEFORE UPDATE ON figures BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER figures_no_delete BEFORE DELETE ON figures BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER chart_no_update BEFORE UPDATE ON chart BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER chart_no_delete BEFORE DELETE ON chart BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER account_lines_no_update BEFORE UPDATE ON account_lines BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER account_lines_no_delete BEFORE DELETE ON account_lines BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER event_lines_no_update BEFORE UPDATE ON event_lines BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER event_lines_no_delete BEFORE DELETE ON event_lines BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER retractions_no_update BEFORE UPDATE ON retractions BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER retractions_no_delete BEFORE DELETE ON retractions BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER run_log_no_update BEFORE UPDATE ON run_log BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER run_log_no_delete BEFORE DELETE ON run_log BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER run_loads_no_update BEFORE UPDATE ON run_loads BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER run_loads_no_delete BEFORE DELETE ON run_loads BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER run_analyses_no_update BEFORE UPDATE ON run_analyses BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER run_analyses_no_delete BEFORE DELETE ON run_analyses BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER run_files_no_update BEFORE UPDATE ON run_files BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER run_files_no_delete BEFORE DELETE ON run_files BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER run_indicators_no_update BEFORE UPDATE ON run_indicators BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER run_indicators_no_delete BEFORE DELETE ON run_indicators BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER run_notes_no_update BEFORE UPDATE ON run_notes BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER run_notes_no_delete BEFORE DELETE ON run_notes BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER run_values_no_update BEFORE UPDATE ON run_values BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER run_values_no_delete BEFORE DELETE ON run_values BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER run_estimates_no_update BEFORE UPDATE ON run_estimates BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER run_estimates_no_delete BEFORE DELETE ON run_estimates BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER load_seals_no_update BEFORE UPDATE ON load_seals BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER load_seals_no_delete BEFORE DELETE ON load_seals BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER run_seals_no_update BEFORE UPDATE ON run_seals BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER run_seals_no_delete BEFORE DELETE ON run_seals BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER items_no_update BEFORE UPDATE ON items BEGIN SELECT RAISE(ABORT, 'the items never change'); END;
CREATE TRIGGER items_no_delete BEFORE DELETE ON items BEGIN SELECT RAISE(ABORT, 'the items never change'); END;

-- INSERT OR REPLACE deletes without firing the triggers above. These refuse it, and any addition to a load or
-- a run that has its seal.

CREATE TRIGGER sources_no_insert BEFORE INSERT ON sources WHEN EXISTS (SELECT 1 FROM sources WHERE (sha256, piece) = (NEW.sha256, NEW.piece))
    OR EXISTS (SELECT 1 FROM load_log JOIN load_seals USING (load) WHERE sha256 = NEW.sha256)
    BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER load_log_no_insert BEFORE INSERT ON load_log WHEN EXISTS (SELECT 1 FROM load_log WHERE load = NEW.load)
    BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER retractions_no_insert BEFORE INSERT ON retractions WHEN EXISTS (SELECT 1 FROM retractions WHERE load = NEW.load)
    BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER subjects_no_insert BEFORE INSERT ON subjects WHEN EXISTS (SELECT 1 FROM subjects WHERE subject = NEW.subject OR folded = NEW.folded)
    BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER chart_no_insert BEFORE INSERT ON chart WHEN EXISTS (SELECT 1 FROM chart WHERE id = NEW.id OR (account, label) = (NEW.account, NEW.label))
    BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER items_no_insert BEFORE INSERT ON items WHEN EXISTS (SELECT 1 FROM items WHERE item = NEW.item OR slot = NEW.slot)
    BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER figures_no_insert BEFORE INSERT ON figures WHEN NEW.id > 0 OR NEW.load IN (SELECT load FROM load_seals)
    BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER load_profiles_no_insert BEFORE INSERT ON load_profiles WHEN NEW.load IN (SELECT load FROM load_seals)
    BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER load_parts_no_insert BEFORE INSERT ON load_parts WHEN NEW.load IN (SELECT load FROM load_seals)
    BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER subject_facts_no_insert BEFORE INSERT ON subject_facts WHEN NEW.load IN (SELECT load FROM load_seals)
    BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER aliases_no_insert BEFORE INSERT ON aliases WHEN NEW.load IN (SELECT load FROM load_seals)
    BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER account_lines_no_insert BEFORE INSERT ON account_lines WHEN NEW.load IN (SELECT load FROM load_seals)
    BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER event_lines_no_insert BEFORE INSERT ON event_lines WHEN NEW.load IN (SELECT load FROM load_seals)
    BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER load_seals_no_insert BEFORE INSERT ON load_seals WHEN NEW.load IN (SELECT load FROM load_seals)
    BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER run_log_no_insert BEFORE INSERT ON run_log WHEN EXISTS (SELECT 1 FROM run_log WHERE run = NEW.run OR label = NEW.label)
    BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER run_loads_no_insert BEFORE INSERT ON run_loads WHEN NEW.run IN (SELECT run FROM run_seals)
    BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER run_analyses_no_insert BEFORE INSERT ON run_analyses WHEN NEW.run IN (SELECT run FROM run_seals)
    BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER run_files_no_insert BEFORE INSERT ON run_files WHEN NEW.run IN (SELECT run FROM run_seals)
    BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER run_indicators_no_insert BEFORE INSERT ON run_indicators WHEN NEW.run IN (SELECT run FROM run_seals)
    BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER run_notes_no_insert BEFORE INSERT ON run_notes WHEN NEW.run IN (SELECT run FROM run_seals)
    BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER run_values_no_insert BEFORE INSERT ON run_values WHEN NEW.run IN (SELECT run FROM run_seals)
    BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER run_estimates_no_insert BEFORE INSERT ON run_estimates WHEN NEW.run IN (SELECT run FROM run_seals)
    BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
CREATE TRIGGER run_seals_no_insert BEFORE INSERT ON run_seals WHEN NEW.run IN (SELECT run FROM run_seals)
    BEGIN SELECT RAISE(ABORT, 'loads and runs never change'); END;
