-- Blue and Espenshade: when each country's total momentum peaks, and when it then falls below 1.

-- $dataset: a UN revision, which HMD extends backwards; or hmd alone
WITH history AS (
    SELECT *, arg_max(year, total_momentum) OVER (PARTITION BY location_code) AS peak_year
    FROM momentum_history
    WHERE dataset = $dataset
)

SELECT
    location, iso3, peak_year,
    max(total_momentum) AS peak_momentum,
    min(year) FILTER (year > peak_year AND total_momentum < 1) AS below_1_from
FROM history
GROUP BY location, iso3, peak_year
ORDER BY peak_year, location
