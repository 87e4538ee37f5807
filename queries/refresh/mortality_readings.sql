-- One row per country-period with a sound female life table: the readings of its checks.
WITH tables AS (
    SELECT
        period_id, variant, location_code, ages, surviving, person_years, source_file,
        -- Below 80, where rates are steady. A life table's lie between neighbouring groups.
        len([age FOR age IN ages[:-3] IF age < 80]) AS steady_groups,
        coalesce(death_rates[:steady_groups], [
            greatest(ln(greatest(alive, 1e-9) / greatest(surviving[i + 1], 1e-9)), 0)
                / ((spans[i] + spans[i + 1]) / 2)
            FOR alive, i IN surviving[:steady_groups]
        ]) AS rates
    FROM life_tables
    JOIN periods USING (period_id)
    WHERE sex = 'female' AND is_sound
),

-- The period before, and the one after or else the one before that.
neighbours AS (
    SELECT
        period_id,
        lag(period_id) OVER line AS before_id,
        coalesce(lead(period_id) OVER line, lag(period_id, 2) OVER line, before_id) AS other_id
    FROM tables
    WINDOW line AS (PARTITION BY variant, location_code, ages ORDER BY period_id)
),

compared AS (
    SELECT own.*, before.rates AS rates_before, other.rates AS other_rates
    FROM tables AS own
    JOIN neighbours USING (period_id)
    LEFT JOIN tables AS before ON before.period_id = before_id
    LEFT JOIN tables AS other ON other.period_id = other_id
)

SELECT
    period_id,
    highest(surviving, ages, 'mortality', source_file) AS person_years_fit,
    highest(rises(surviving), ages[2:], 'mortality', source_file) AS person_years_rise,
    reading(list_sum(person_years), NULL, 'mortality', source_file) AS life_expectancy,
    reading(
        ages[-1] + person_years[-1] / greatest(surviving[-1], 0.001),
        ages[-1], 'mortality', source_file
    ) AS open_group_years,
    highest(spikes(rates, 0.001), ages[2:], 'mortality', source_file) AS death_rate_spike,
    highest(
        [
            jump(rate + 0.002, rates_before[i] + 0.002, other_rates[i] + 0.002)
            FOR rate, i IN rates
        ],
        ages, 'mortality', source_file
    ) AS death_rate_jump
FROM compared
