-- What the ratios are made of, for each firm and month. Flows are trailing twelve months, which in December are
-- the figure itself if every firm reports by the year (:yearly). The view flows is asked only where it can tell more.
SELECT entity, date, distressed,
       total_assets, total_liabilities, equity, current_assets, inventories, current_liabilities, financial_debt,
       iif(:has_short_term_debt, short_term_debt, current_liabilities) AS short_term_debt,

       CASE WHEN :yearly AND statement_date LIKE '%-12-31' AND net_income IS NOT NULL THEN net_income
            WHEN :has_net_income THEN (
                SELECT trailing_12m FROM flows f WHERE (f.entity, f.item) = (m.entity, 'net_income')
                AND f.date BETWEEN substr(m.date, 1, 8) || '01' AND m.date) END AS net_income,
       CASE WHEN :yearly AND statement_date LIKE '%-12-31' AND revenue IS NOT NULL THEN revenue
            WHEN :has_revenue THEN (
                SELECT trailing_12m FROM flows f WHERE (f.entity, f.item) = (m.entity, 'revenue')
                AND f.date BETWEEN substr(m.date, 1, 8) || '01' AND m.date) END AS revenue,
       CASE WHEN :yearly AND statement_date LIKE '%-12-31' AND interest_expense IS NOT NULL THEN interest_expense
            WHEN :has_interest_expense THEN (
                SELECT trailing_12m FROM flows f WHERE (f.entity, f.item) = (m.entity, 'interest_expense')
                AND f.date BETWEEN substr(m.date, 1, 8) || '01' AND m.date) END AS interest_expense
FROM monthly m
WHERE kind = 'firm'
