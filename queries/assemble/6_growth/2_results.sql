-- One row per result, with its migrants.
FROM results
LEFT JOIN migrants USING (variant, location_code, year)
ORDER BY variant, location_code, year
