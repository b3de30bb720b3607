-- What the index is made of, for each bank and month.
WITH repo AS MATERIALIZED (
    SELECT substr(date, 1, 7) AS month, avg(repo_rate) AS rate
    FROM panel WHERE entity = 'ECONOMY' AND repo_rate IS NOT NULL
    GROUP BY month
),
months AS (
    SELECT entity, date, total_assets, total_liabilities, reserves,
           deposits + coalesce(borrowings, 0) + coalesce(debt_securities, 0) AS funding,
           substr(date, 1, 4) * 12 + substr(date, 6, 2) AS number
    FROM monthly WHERE kind = 'bank'
)
SELECT entity, date, total_assets, total_liabilities, funding, reserves,
       iif(lag(number) OVER history = number - 1, lag(reserves) OVER history, NULL) AS last_reserves,
       (SELECT period_value FROM flows f
        WHERE (f.entity, f.item) = (m.entity, 'interest_expense') AND f.period_months = 1
          AND f.date BETWEEN substr(m.date, 1, 8) || '01' AND m.date) AS interest_expense,
       (SELECT rate FROM repo WHERE month = substr(m.date, 1, 7)) AS repo_rate
FROM months m
WINDOW history AS (PARTITION BY entity ORDER BY date)
ORDER BY entity, date
