-- One row per failed check and country-period.
SELECT
    dataset, variant, location_code, year, period_years, age_width, is_projection,
    fertility_source, mortality_source, verdicts.* EXCLUDE (period_id)
FROM verdicts
JOIN assembled USING (period_id)
CROSS JOIN settings
ORDER BY period_id, check_name
