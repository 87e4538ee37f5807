-- One row per country-period, one reading per check: what Great Expectations judges.
WITH fertility AS (
    SELECT * EXCLUDE (period_years), list_sum(daughters) AS grr, grr * (1 + sex_ratio) AS tfr
    FROM period_fertility
    WHERE is_sound
)

SELECT
    period_id,
    structure_readings.* EXCLUDE (period_id),
    mortality_readings.* EXCLUDE (period_id),
    population_readings.* EXCLUDE (period_id),
    male_inputs,
    fertility_spike,
    reading(tfr, NULL, 'fertility', source_file) AS total_fertility,
    reading(
        CASE WHEN grr > 0 THEN
            list_sum([born * (ages[i] + fertility.age_width / 2) FOR born, i IN daughters]) / grr
        END,
        NULL, 'fertility', source_file
    ) AS childbearing_age,
    reading(fertility.sex_ratio, NULL, 'sex ratio at birth', fertility.sex_ratio_file)
        AS sex_ratio_at_birth,
    -- The engine's own reason stands where other readings name their input.
    reading(
        CASE WHEN missing IS NULL THEN measures IS NULL END,
        NULL, coalesce(problem, 'an input is faulty'), NULL
    ) AS valid_schedule,
    reading(abs(measures.nrr / scalars.published_nrr - 1), NULL, 'NRR', source_file)
        AS published_nrr,
    reading(abs(tfr / scalars.published_tfr - 1), NULL, 'TFR', source_file) AS published_tfr,
    reading(
        abs(life_expectancy.value - female_e0), NULL, 'e0', life_expectancy.source_file
    ) AS published_life_expectancy,
    reading(abs(measures.offset_factor - 1), NULL, 'schedule', population_spike.source_file)
        AS factorisation
FROM assembled
LEFT JOIN structure_readings USING (period_id)
LEFT JOIN mortality_readings USING (period_id)
LEFT JOIN population_readings USING (period_id)
LEFT JOIN men USING (period_id)
LEFT JOIN fertility USING (period_id)
LEFT JOIN scalars USING (variant, location_code, year, period_years)
