-- One row per dataset, variant, location and year: momentum at the source's own resolution.
SELECT
    dataset, variant, location_code, location, iso3, is_country, year, period_years, age_width,
    is_projection, fertility_source, mortality_source,
    results.* EXCLUDE (
        dataset, variant, location_code, year, period_years, age_width, is_projection,
        fertility_source, mortality_source, population_date, population, person_years, maternity
    ),
    population_date
FROM popmomentum_store.results
JOIN popmomentum_store.locations USING (dataset, location_code)
