-- One row per dataset, variant, location and fifth year: momentum in five-year age groups, from
-- five-year means of annual data, as Blue and Espenshade compute it.
SELECT
    dataset, variant, location_code, location, iso3, is_country, year, period_years, age_width,
    is_projection, fertility_source, mortality_source,
    results.* EXCLUDE (
        dataset, variant, location_code, year, period_years, age_width, is_projection,
        fertility_source, mortality_source, population_date, population, person_years, maternity
    ),
    population_date
FROM popmomentum_store.five_year_results AS results
JOIN popmomentum_store.locations USING (dataset, location_code)
