-- One row per dataset, variant, location and year: the three lists that the SQL functions take.
SELECT
    dataset, variant, location_code, location, iso3, is_country, year, period_years, age_width,
    is_projection, fertility_source, mortality_source,
    population, person_years, maternity
FROM popmomentum_store.results
JOIN popmomentum_store.locations USING (dataset, location_code)
