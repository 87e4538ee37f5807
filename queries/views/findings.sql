-- One row per failed check and country-period. An error withholds it from every other view.
SELECT
    dataset, variant, location_code, location, iso3, is_country, year, period_years, age_width,
    is_projection, fertility_source, mortality_source,
    check_name, severity, message, value, bound, age, source_file
FROM popmomentum_store.findings
JOIN popmomentum_store.locations USING (dataset, location_code)
