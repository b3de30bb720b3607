-- Every date on which a bank reports something that the analysis reads, whatever its frequency.
SELECT entity, date, demand_deposits, time_deposits, deposits, liquid_assets, callable_liabilities, deposit_var
FROM entities CROSS JOIN panel USING (entity)
WHERE kind = 'bank'
  AND coalesce(demand_deposits, time_deposits, deposits, liquid_assets, callable_liabilities, deposit_var) IS NOT NULL
ORDER BY entity, date
