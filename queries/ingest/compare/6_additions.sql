-- One row per incoming series that has no other version.
-- A view, as it only selects.
SELECT * EXCLUDE (position)
FROM incoming_series
ANTI JOIN versions USING ({{ series_key }})
