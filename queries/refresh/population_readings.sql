-- One row per country-period with a sound female population: the readings of its checks.
WITH women AS (
    SELECT
        populations.*, variant, location_code,
        [cell / spans[i] FOR cell, i IN cells[:-2]] AS per_year_of_age
    FROM populations
    JOIN periods USING (period_id)
    WHERE sex = 'female' AND is_sound
),

jumps AS (
    SELECT
        period_id,
        CASE WHEN lag(size) OVER line > 0 THEN jump(
            size, lag(size) OVER line, coalesce(lead(size) OVER line, lag(size, 2) OVER line)
        ) END AS size_jump
    FROM women
    WINDOW line AS (PARTITION BY variant, location_code ORDER BY period_id)
),

-- Beyond rounding, as a share of the total.
sums AS (
    SELECT
        period_id,
        highest(
            [
                greatest(abs(women.cells[i] + men.cells[i] - total) - 2, 0) / greatest(total, 1)
                FOR total, i IN everybody.cells
            ],
            ages, 'population', women.source_file
        ) AS sexes_total
    FROM women
    JOIN (FROM populations WHERE sex = 'male') AS men USING (period_id, ages, population_date)
    JOIN (FROM populations WHERE sex = 'both') AS everybody USING (period_id, ages, population_date)
)

SELECT
    period_id,
    reading(CASE WHEN is_country THEN size END, NULL, 'population', source_file)
        AS population_unit,
    -- The noise is 1,000 women in five years of age, since some tables count whole thousands.
    highest(
        spikes([per_year_of_age[2]] || per_year_of_age, greatest(200, size / 5000)),
        ages, 'population', source_file
    ) AS population_spike,
    reading(size_jump, NULL, 'population', source_file) AS population_jump,
    sexes_total
FROM women
JOIN jumps USING (period_id)
LEFT JOIN sums USING (period_id)
JOIN (FROM popmomentum_store.locations SEMI JOIN settings USING (dataset)) USING (location_code)
