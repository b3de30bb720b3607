-- The run numbered just before ?1. A warehouse restored from an archive may not have it.
SELECT run FROM run_log WHERE run = ?1 - 1
