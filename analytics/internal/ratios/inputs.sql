-- What the ratios are made of, for each bank and month. Flows are trailing twelve months.
SELECT entity, date,
       total_assets, total_liabilities, equity, gross_loans, npl, provisions, foreclosed_assets, cash,
       liquid_assets, deposits, demand_deposits, fx_loans, fx_deposits, interbank_borrowing, foreign_borrowing,
       callable_liabilities, regulatory_capital, risk_weighted_assets,
       commercial_loans, consumer_loans, mortgage_loans, public_sector_exposure,

       (SELECT trailing_12m FROM flows f WHERE (f.entity, f.item) = (m.entity, 'admin_expenses')
           AND f.date BETWEEN substr(m.date, 1, 8) || '01' AND m.date) AS admin_expenses,
       (SELECT trailing_12m FROM flows f WHERE (f.entity, f.item) = (m.entity, 'financial_margin')
           AND f.date BETWEEN substr(m.date, 1, 8) || '01' AND m.date) AS financial_margin,
       (SELECT trailing_12m FROM flows f WHERE (f.entity, f.item) = (m.entity, 'nonfinancial_income')
           AND f.date BETWEEN substr(m.date, 1, 8) || '01' AND m.date) AS nonfinancial_income,
       (SELECT trailing_12m FROM flows f WHERE (f.entity, f.item) = (m.entity, 'net_income')
           AND f.date BETWEEN substr(m.date, 1, 8) || '01' AND m.date) AS net_income,

       -- Gross loans set a floor, so that a sector loaded without the others does not seem to be the whole.
       max(coalesce(commercial_loans, 0) + coalesce(consumer_loans, 0) + coalesce(mortgage_loans, 0)
               + coalesce(public_sector_exposure, 0),
           coalesce(gross_loans, 0 * (commercial_loans + consumer_loans + mortgage_loans))) AS exposure_total,

       -- Deposits that are not demand, savings or time deposits are "other deposits".
       :demand * demand_deposits + :savings * coalesce(savings_deposits, 0) + :time * time_deposits
           + :other * max(deposits - demand_deposits - coalesce(savings_deposits, 0) - time_deposits, 0)
           + :securities * coalesce(debt_securities, 0) AS funding_months,
       deposits + coalesce(debt_securities, 0) AS funding
FROM monthly m
WHERE kind = 'bank'
