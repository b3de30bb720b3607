-- What the latest bulletin would lack: a bank that stopped reporting within the past year with no event to explain
-- it, a rate that ends before the statements, and a main item that a bank's last balance sheet no longer has.
WITH ends AS MATERIALIZED (
    SELECT entity, max(date) AS date FROM entities CROSS JOIN panel USING (entity)
    WHERE kind = 'bank' AND total_assets IS NOT NULL GROUP BY entity
), latest AS (
    SELECT max(date) AS date, date(max(date), 'start of month') AS month FROM ends
), rates (item, date) AS (
    SELECT 'repo_rate', max(date) FROM panel WHERE entity = 'ECONOMY' AND repo_rate IS NOT NULL
    UNION ALL SELECT 'risk_free_rate', max(date) FROM panel WHERE entity = 'ECONOMY' AND risk_free_rate IS NOT NULL
)
SELECT e.entity, l.date, '' AS item, false AS grave, printf('its last balance sheet is of %s, and no event explains that', e.date) AS detail
FROM ends e, latest l
WHERE e.date < l.month AND e.date >= date(l.month, '-12 months')
  AND NOT EXISTS (SELECT 1 FROM events v WHERE v.entity = e.entity AND v.date >= date(e.date, '-12 months'))
UNION ALL
SELECT 'ECONOMY', l.date, r.item, false, printf('%s ends on %s', r.item, r.date) FROM rates r, latest l WHERE r.date < l.month
UNION ALL
SELECT entity, date, 'items', false, printf('its last balance sheet lacks %s, which that of %s had', substr(lost, 3), previous_date)
FROM (
    SELECT n.entity, n.date, p.date AS previous_date,
           iif(n.equity IS NULL AND p.equity IS NOT NULL, ', equity', '')
           || iif(n.gross_loans IS NULL AND p.gross_loans IS NOT NULL, ', gross_loans', '')
           || iif(n.npl IS NULL AND p.npl IS NOT NULL, ', npl', '')
           || iif(n.deposits IS NULL AND p.deposits IS NOT NULL, ', deposits', '')
           || iif(n.net_income IS NULL AND p.net_income IS NOT NULL, ', net_income', '') AS lost
    FROM latest l
    CROSS JOIN ends e ON e.date >= l.month
    CROSS JOIN panel n ON (n.entity, n.date) = (e.entity, e.date)
    CROSS JOIN panel p ON p.entity = e.entity AND p.date = (
        SELECT max(date) FROM panel WHERE entity = e.entity AND date < e.date AND total_assets IS NOT NULL))
WHERE lost <> ''
