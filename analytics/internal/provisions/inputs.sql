-- Each bank's monthly figures, with the last risk-free rate on or before the month's end.
SELECT entity, date, gross_loans, commercial_loans, npl, provisions, equity, total_assets,
       (SELECT risk_free_rate FROM panel r
        WHERE r.entity = 'ECONOMY' AND r.date <= m.date AND r.risk_free_rate IS NOT NULL
        ORDER BY r.date DESC LIMIT 1) AS rate
FROM monthly m
WHERE kind = 'bank'
ORDER BY entity
