-- Parr (2021), for 2011-15: the TFR that would hold a country's size, or that it would double.
WITH published (iso3, parr) AS (VALUES
    ('SVK', 'TFR 2.05'), ('SGP', 'TFR 0.60'), ('NZL', 'over 2 times'), ('AUS', 'over 2 times'),
    ('NOR', 'over 2 times'), ('SWE', 'over 2 times'), ('GBR', 'over 2 times')
),

limits AS (
    SELECT
        location, parr, list_sum(population || male_population) AS today,
        unnest(constant_migration(
            population, male_population, person_years, male_person_years, maternity,
            sex_ratio_at_birth, female_migrants, male_migrants, age_width
        ))
    FROM schedules
    JOIN published USING (iso3)
    WHERE dataset = 'wpp2024' AND year = 2010
)

SELECT
    location,
    round(holding_tfr, 2) AS holding_tfr,
    round(stationary_size / today, 1) AS times_today,
    parr
FROM limits
ORDER BY location
