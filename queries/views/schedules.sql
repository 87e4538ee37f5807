-- One row per dataset, variant, location and year: the three lists that the SQL functions take.
SELECT {{ keys }}, population, person_years, maternity, {{ provenance }}
FROM popmomentum_store.results
JOIN popmomentum_store.locations USING (dataset, location_code)
