-- How many banks gave their total assets for each month from ?1 on, and the sum. A bank's last figure in the month counts.
SELECT date(month || '-01', '+1 month', '-1 day') AS date, count(*) AS banks, sum(total_assets) AS assets
FROM (
    SELECT substr(p.date, 1, 7) AS month, max(p.date), p.total_assets
    FROM entities e CROSS JOIN panel p ON p.entity = e.entity
    WHERE e.kind = 'bank' AND p.date >= ?1 AND p.total_assets > 0
    GROUP BY e.entity, month)
GROUP BY month ORDER BY month
