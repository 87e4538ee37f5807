-- One row per failed check and country-period. An error withholds it from every other view.
SELECT {{ keys }}, check_name, severity, message, value, bound, age, source_file
FROM popmomentum_store.findings
JOIN popmomentum_store.locations USING (dataset, location_code)
