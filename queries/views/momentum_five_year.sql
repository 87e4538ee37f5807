-- One row per dataset, variant, location and fifth year: momentum in five-year age groups, from
-- five-year means of annual data, as Blue and Espenshade compute it.
SELECT {{ keys }}, {{ measures }}, years_present, population_date, {{ provenance }}
FROM popmomentum_store.five_year_results
JOIN popmomentum_store.locations USING (dataset, location_code)
