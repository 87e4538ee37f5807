-- One row per country-period that has some of its inputs, but not all, or at which a projection stops.
SELECT {{ keys }}, missing
FROM popmomentum_store.gaps
JOIN popmomentum_store.locations USING (dataset, location_code)
