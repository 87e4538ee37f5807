-- One row per UN dataset, location, year and scenario: four projections from the first projected
-- period, each with one cause of growth more than the last.
SELECT {{ scenario_columns }}
FROM popmomentum_store.scenarios
JOIN popmomentum_store.locations USING (dataset, location_code)
