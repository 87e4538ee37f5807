-- Blue and Espenshade: when each country's total momentum peaks, and when it then falls below 1.

-- $dataset: a UN revision, which HMD extends backwards; or hmd alone
-- A series that is highest at its start or its end shows no peak, and `highest_at` says which.
WITH history AS (
    SELECT *, arg_max(year, total_momentum) OVER (PARTITION BY location_code) AS highest_year
    FROM momentum_history
    WHERE dataset = $dataset
),

countries AS (
    SELECT
        location, iso3, highest_year,
        max(total_momentum) AS highest,
        min(year) FILTER (year > highest_year AND total_momentum < 1) AS below_1_from,
        CASE highest_year WHEN min(year) THEN 'start' WHEN max(year) THEN 'end' ELSE 'peak' END
            AS highest_at
    FROM history
    GROUP BY location, iso3, highest_year
)

SELECT
    location, iso3,
    CASE highest_at WHEN 'peak' THEN highest_year END AS peak_year,
    CASE highest_at WHEN 'peak' THEN highest END AS peak_momentum,
    below_1_from, highest_at
FROM countries
ORDER BY peak_year, location
