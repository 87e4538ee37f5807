-- One row per schedule of the places that a load is about to recompute.
SELECT dataset, variant, location_code, year, {{ fingerprint }} AS fingerprint
FROM popmomentum_store.results
SEMI JOIN stale USING (dataset, location_code)
