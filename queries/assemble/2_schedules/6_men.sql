-- One row per country-period with data on men: their counts and life table, where those are sound.
WITH male AS (
    SELECT
        period_id, counts, mortality,
        mortality.is_sound AND is_life_table(mortality.surviving) AS has_sound_mortality
    FROM (FROM populations WHERE sex = 'male') AS counts
    FULL JOIN (FROM life_tables WHERE sex = 'male') AS mortality USING (period_id)
)

SELECT
    period_id,
    CASE WHEN counts.is_sound THEN counts END AS men,
    CASE WHEN has_sound_mortality THEN mortality END AS male_mortality,
    CASE
        WHEN has_sound_mortality IS NULL AND passes('life_expectancy', male_e0) THEN male_e0
    END AS published_male_e0,
    CASE
        WHEN NOT counts.is_sound THEN reading(1, NULL, counts.input_id)
        ELSE reading(NOT has_sound_mortality, NULL, mortality.input_id)
    END AS male_inputs
FROM male
JOIN periods USING (period_id)
LEFT JOIN scalars USING (variant, location_code, year, period_years)
