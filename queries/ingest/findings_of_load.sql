-- One row per finding that a load has caused, or that concerns a year in its files.
SELECT dataset, variant, location, year, check_name, severity, message
FROM popmomentum_store.findings
JOIN popmomentum_store.locations USING (dataset, location_code)
WHERE (dataset, variant, location_code, year) IN (
        SELECT (dataset, variant, location_code, year) FROM loaded_years
    )
    OR (dataset, variant, location_code, year, check_name) NOT IN (
        SELECT (dataset, variant, location_code, year, check_name) FROM earlier_findings
    )
ORDER BY severity, dataset, location, year, check_name
