-- One row per user's group: the year from which its five-year blocks are counted.
SELECT location_code, min(year) AS first_year
FROM results
GROUP BY location_code
