-- One row per dataset, variant, location and year: momentum at the source's own resolution.
SELECT {{ keys }}, {{ measures }}, population_date, {{ provenance }}
FROM popmomentum_store.results
JOIN popmomentum_store.locations USING (dataset, location_code)
