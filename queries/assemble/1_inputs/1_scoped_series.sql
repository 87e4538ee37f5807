-- One row per series of the batch, with what a variant takes from the medium one:
-- the population from which it starts, and the rates that the UN does not vary in it.
-- A view, as `candidates` stores it.
WITH own AS NOT MATERIALIZED (
    SELECT * EXCLUDE (dataset, source_path) FROM series
),

variants AS (
    SELECT
        location_code,
        variant,
        first_projection_year,
        least(min(year), first_projection_year) AS first_year,
        variant IN (
            'high', 'low', 'constant fertility', 'instant replacement', 'zero migration',
            'instant replacement zero migration'
        ) AS has_medium_mortality
    FROM own, settings
    WHERE variant NOT IN ('medium', 'estimates')
    GROUP BY location_code, variant, first_projection_year
),

borrowed AS (
    SELECT medium.* REPLACE (variants.variant AS variant)
    FROM own AS medium
    JOIN variants USING (location_code)
    WHERE medium.variant = 'medium' AND year >= first_year AND CASE
        WHEN measure = 'population' THEN year <= coalesce(first_projection_year, first_year)
        WHEN measure = 'midyear_population' THEN year < first_projection_year
        WHEN measure IN ('person_years', 'death_rate', 'life_expectancy') THEN has_medium_mortality
        ELSE measure IN ('sex_ratio', 'fertility_percent')
    END
),

derived AS (
    SELECT
        deaths.* REPLACE (
            'death_rate' AS measure,
            [cell / nullif(exposure.cells[i], 0) FOR cell, i IN deaths.cells] AS cells,
            greatest(deaths.load_number, exposure.load_number) AS load_number
        )
    FROM (FROM own WHERE measure = 'deaths') AS deaths
    JOIN (FROM own WHERE measure = 'exposure') AS exposure
        USING (variant, location_code, year, period_years, sex, ages)
)

SELECT *, list_count(cells) = 0 AS is_blank
FROM (
    SELECT *, false AS is_borrowed, false AS is_derived
    FROM own WHERE measure NOT IN ('deaths', 'exposure')
    UNION ALL
    SELECT *, true, false FROM borrowed
    UNION ALL
    SELECT *, false, true FROM derived
)
