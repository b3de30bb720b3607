-- Market values in other units than the balance sheet: in its whole history, an entity's capitalisation never
-- comes within reach of its assets.
SELECT entity, date, 'market_cap' AS item, false AS grave,
       printf('market_cap lies between %,.0f and %,.0f, but total_assets between %,.0f and %,.0f', low, high, least, most) AS detail
FROM (
    SELECT entity, max(date) AS date, min(nullif(cap, 0)) AS low, max(cap) AS high,
           min(nullif(total_assets, 0)) AS least, max(total_assets) AS most
    FROM (SELECT entity, date, total_assets, coalesce(market_cap, share_price * shares_outstanding) AS cap FROM panel)
    GROUP BY entity)
WHERE high < 0.002 * most OR low > 15 * least
