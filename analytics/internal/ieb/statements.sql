-- Each bank's weight, and the three series whose volatility chooses the reference banks.
SELECT entity, date, total_assets AS assets, gross_loans AS loans, deposits,
       (SELECT trailing_12m FROM flows f WHERE (f.entity, f.item) = (m.entity, 'net_income')
           AND f.date BETWEEN substr(m.date, 1, 8) || '01' AND m.date) AS income
FROM monthly m
WHERE kind = 'bank' AND total_assets IS NOT NULL
ORDER BY entity, statement_date
