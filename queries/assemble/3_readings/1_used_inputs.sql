-- One row per country-period and input that it is made from.
SELECT period_id, input_id, sex = 'male' AND role <> 'births' AS is_of_men
FROM (SELECT *, unnest({{ covered_years }}) AS each_year FROM periods) AS periods
JOIN inputs
    ON inputs.variant = periods.variant
    AND inputs.location_code = periods.location_code
    AND inputs.year = each_year
WHERE CASE
    WHEN role = 'population' THEN sex <> 'both' AND inputs.year = periods.year
    WHEN role = 'mortality' THEN inputs.year = periods.year
        AND inputs.period_years = periods.period_years
    ELSE role IN ('fertility', 'total_fertility', 'births', 'sex_ratio')
END
