-- One row per country-period: the size and life expectancy of its men, where those are sound.
WITH male AS (
    SELECT
        period_id,
        counts.is_sound AS has_sound_counts,
        mortality.is_sound AND is_life_table(surviving) AS has_sound_mortality,
        counts.size,
        list_sum(person_years) AS e0,
        counts.input_id AS counts_id,
        mortality.input_id AS mortality_id
    FROM (FROM populations WHERE sex = 'male') AS counts
    FULL JOIN (FROM life_tables WHERE sex = 'male') AS mortality USING (period_id)
)

SELECT
    period_id,
    CASE WHEN has_sound_counts THEN size END AS male_population_size,
    CASE
        WHEN has_sound_mortality THEN e0
        WHEN has_sound_mortality IS NULL AND passes('life_expectancy', male_e0) THEN male_e0
    END AS male_life_expectancy,
    CASE
        WHEN NOT has_sound_counts THEN reading(1, NULL, counts_id)
        ELSE reading(NOT has_sound_mortality, NULL, mortality_id)
    END AS male_inputs
FROM male
JOIN periods USING (period_id)
LEFT JOIN scalars USING (variant, location_code, year, period_years)
