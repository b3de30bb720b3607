-- Each entity's market figures, by day.
SELECT entity, date, market_cap, share_price, shares_outstanding, equity_volatility, cds_bp
FROM panel
WHERE coalesce(market_cap, share_price, shares_outstanding, cds_bp) IS NOT NULL AND entity <> 'ECONOMY'
ORDER BY entity, date
