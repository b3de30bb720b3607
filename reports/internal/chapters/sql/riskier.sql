SELECT riskier FROM indicator_catalog WHERE name = ?1
