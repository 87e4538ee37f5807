-- One row per country-period and sex with a population at its start.
-- A view, as it only selects.
SELECT
    period_id, sex, ages, spans, cells, age_width, is_sound, input_id,
    list_sum(cells) AS size,
    CASE
        WHEN measure = 'midyear_population' AND periods.period_years = 1 THEN 'mid-year'
        ELSE 'start of period'
    END AS population_date
FROM periods
JOIN usable USING (variant, location_code, year)
WHERE role = 'population'
