-- One row per country and year; in a dataset without countries, one per place and year.
SELECT
    location_code, location, year,
    coalesce(development_group, 'unclassified') AS development,
    round(total_momentum, 4) AS total,
    round(stable_momentum, 4) AS stable,
    round(nonstable_momentum, 4) AS nonstable
FROM momentum
JOIN (SELECT dataset, location_code, development_group FROM locations) USING (dataset, location_code)
WHERE dataset = $dataset AND variant = $variant AND year = coalesce($year, year)
QUALIFY is_country = bool_or(is_country) OVER ()
ORDER BY location, year
