-- Lays the versions of each row over one another in order, which gives in one pass what the view panel gives.
INSERT INTO temp.panel
SELECT o.entity, o.date, present,
       (basis = 'half-year') * present, (basis = 'period') * present, (basis = 'annual') * present, {{items}}
FROM (SELECT entity, date, id FROM version_keys ORDER BY entity, date, vintage, filing, load, id LIMIT -1) o
CROSS JOIN figures p USING (id)
WHERE true
ON CONFLICT DO UPDATE SET
    present = present | excluded.present,
    half_year = half_year & ~excluded.present | excluded.half_year,
    period = period & ~excluded.present | excluded.period,
    annual = annual & ~excluded.present | excluded.annual,
    {{item_overlays}};

-- The first three bits are assets, liabilities and equity.
UPDATE temp.panel SET
    present = present | 7,
    total_assets = coalesce(total_assets, total_liabilities + equity),
    total_liabilities = coalesce(total_liabilities, total_assets - equity),
    equity = coalesce(equity, total_assets - total_liabilities)
WHERE present & 7 IN (3, 5, 6);
