-- One row per finding in the batch that has just been judged.
SELECT dataset, variant, location_code, location, year, check_name, severity, message
FROM verdicts
JOIN periods USING (period_id)
JOIN (FROM popmomentum_store.locations SEMI JOIN settings USING (dataset)) USING (location_code)
ORDER BY period_id, check_name
