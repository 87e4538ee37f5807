-- One row per failed check and country-period.
SELECT {{ finding }}
FROM verdicts
JOIN assembled USING (period_id)
CROSS JOIN settings
ORDER BY period_id, check_name
