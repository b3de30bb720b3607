-- A part that exceeds its total by more than rounding. Firms' figures are graded lower: a large sample always
-- has a few such rows, and the probit drops those that matter to it.
WITH pairs (entity, date, part_name, part, total_name, total) AS (
    SELECT entity, date, 'liquid_assets', liquid_assets, 'total_assets', total_assets FROM panel WHERE liquid_assets > total_assets
    UNION ALL
    SELECT entity, date, 'cash', cash, 'total_assets', total_assets FROM panel WHERE cash > total_assets
    UNION ALL
    SELECT entity, date, 'reserves', reserves, 'total_assets', total_assets FROM panel WHERE reserves > total_assets
    UNION ALL
    SELECT entity, date, 'foreclosed_assets', foreclosed_assets, 'total_assets', total_assets FROM panel WHERE foreclosed_assets > total_assets
    UNION ALL
    SELECT entity, date, 'public_sector_exposure', public_sector_exposure, 'total_assets', total_assets FROM panel WHERE public_sector_exposure > total_assets
    UNION ALL
    SELECT entity, date, 'current_assets', current_assets, 'total_assets', total_assets FROM panel WHERE current_assets > total_assets
    UNION ALL
    SELECT entity, date, 'inventories', inventories, 'current_assets', current_assets FROM panel WHERE inventories > current_assets
    UNION ALL
    SELECT entity, date, 'npl', npl, 'gross_loans', gross_loans FROM panel WHERE npl > gross_loans
    UNION ALL
    SELECT entity, date, 'fx_loans', fx_loans, 'gross_loans', gross_loans FROM panel WHERE fx_loans > gross_loans
    UNION ALL
    SELECT entity, date, 'fx_deposits', fx_deposits, 'deposits', deposits FROM panel WHERE fx_deposits > deposits
    UNION ALL
    SELECT entity, date, 'callable_liabilities', callable_liabilities, 'total_liabilities', total_liabilities FROM panel WHERE callable_liabilities > total_liabilities
    UNION ALL
    SELECT entity, date, 'current_liabilities', current_liabilities, 'total_liabilities', total_liabilities FROM panel WHERE current_liabilities > total_liabilities
    UNION ALL
    SELECT entity, date, 'financial_debt', financial_debt, 'total_liabilities', total_liabilities FROM panel WHERE financial_debt > total_liabilities
    UNION ALL
    SELECT entity, date, 'interbank_borrowing', interbank_borrowing, 'total_liabilities', total_liabilities FROM panel WHERE interbank_borrowing > total_liabilities
    UNION ALL
    SELECT entity, date, 'foreign_borrowing', foreign_borrowing, 'total_liabilities', total_liabilities FROM panel WHERE foreign_borrowing > total_liabilities
    UNION ALL
    SELECT entity, date, 'gross_loans less provisions', gross_loans - coalesce(provisions, 0), 'total_assets', total_assets FROM panel
    UNION ALL
    SELECT entity, date, 'commercial_loans + consumer_loans + mortgage_loans',
           coalesce(commercial_loans, 0) + coalesce(consumer_loans, 0) + coalesce(mortgage_loans, 0), 'gross_loans', gross_loans FROM panel
    UNION ALL
    SELECT entity, date, 'demand_deposits + savings_deposits + time_deposits',
           coalesce(demand_deposits, 0) + coalesce(savings_deposits, 0) + coalesce(time_deposits, 0), 'deposits', deposits FROM panel
    UNION ALL
    SELECT entity, date, 'deposits + borrowings + debt_securities',
           coalesce(deposits, 0) + coalesce(borrowings, 0) + coalesce(debt_securities, 0), 'total_liabilities', total_liabilities FROM panel
    UNION ALL
    SELECT entity, date, 'short_term_debt + long_term_debt',
           coalesce(short_term_debt, 0) + coalesce(long_term_debt, 0), 'total_liabilities', total_liabilities FROM panel
)
SELECT entity, date, part_name AS item, kind = 'bank' AS grave,
       printf('%s is %,.0f, but %s is %,.0f', part_name, part, total_name, total) AS detail
FROM pairs CROSS JOIN entities USING (entity)
WHERE total >= 0 AND part > 1.001 * total
