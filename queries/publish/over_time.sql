-- One row per chosen place and period, for a line through time. A country's five-year line
-- reaches back into HMD; a place without five-year results keeps its own resolution.
-- So does a custom table, whose census years need not start five-year blocks.
WITH averaged AS (
    SELECT dataset FROM datasets WHERE kind <> 'custom' AND NOT $annual
),

candidates AS (
    SELECT *, 1 AS preference FROM momentum_history SEMI JOIN averaged USING (dataset)
    UNION ALL BY NAME
    SELECT *, dataset AS source, 2 AS preference
    FROM momentum_five_year SEMI JOIN averaged USING (dataset)
    UNION ALL BY NAME
    SELECT *, dataset AS source, 3 AS preference, period_years AS years_present FROM momentum
),

lines AS (
    FROM candidates
    WHERE dataset = $dataset AND variant = $variant AND location_code IN $codes
    QUALIFY preference = min(preference) OVER (PARTITION BY location_code)
)

SELECT
    location_code, location, year, source, is_projection IS TRUE AS is_projection,
    round(total_momentum, 4) AS total,
    round(stable_momentum, 4) AS stable,
    round(nonstable_momentum, 4) AS nonstable,
    coalesce(
        year > lag(year + years_present) OVER (PARTITION BY location_code ORDER BY year), true
    ) AS follows_gap
FROM lines
ORDER BY list_position($codes, location_code), year
