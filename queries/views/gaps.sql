-- One row per country-period that has some of its inputs, but not all.
SELECT
    dataset, variant, location_code, location, iso3, is_country, year, period_years, age_width,
    is_projection, fertility_source, mortality_source,
    missing
FROM popmomentum_store.gaps
JOIN popmomentum_store.locations USING (dataset, location_code)
