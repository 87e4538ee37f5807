-- One row per country-period: the worst structure reading among the inputs that it uses.
WITH used AS (
    SELECT period_id, input_id
    FROM (SELECT *, unnest(range(year, year + period_years)) AS each_year FROM periods) AS periods
    JOIN inputs
        ON inputs.variant = periods.variant
        AND inputs.location_code = periods.location_code
        AND inputs.year = each_year
    WHERE CASE
        WHEN role = 'population' THEN sex = 'female' AND inputs.year = periods.year
        WHEN role = 'mortality' THEN sex = 'female' AND inputs.year = periods.year
            AND inputs.period_years = periods.period_years
        ELSE role IN ('fertility', 'total_fertility', 'births', 'sex_ratio')
    END
)

SELECT
    period_id,
    arg_max(
        COLUMNS(* EXCLUDE (period_id, input_id, is_sound, negative_value, percent_total)),
        (COLUMNS(* EXCLUDE (period_id, input_id, is_sound, negative_value, percent_total))).value
    ),
    arg_min(negative_value, negative_value.value) AS negative_value,
    arg_max(percent_total, abs(percent_total.value - 100)) AS percent_total
FROM used
JOIN input_readings USING (input_id)
GROUP BY period_id
