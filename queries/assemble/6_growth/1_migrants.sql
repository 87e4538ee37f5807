-- One row per result: the net migrants of the step that starts with it.
SELECT variant, location_code, unnest(_net_migrants(list({{ period }})), max_depth := 2)
FROM results
GROUP BY variant, location_code
