-- Espenshade, Olgiati and Levin: the five highest and lowest countries on each measure.

-- $dataset: a UN revision
-- $year = 2005: the population's year
-- $periods_back = 1: 1 takes the rates of the period before, as the paper does; 0 those that follow
WITH paired AS (
    SELECT
        now.*,
        unnest(momentum(now.population, rates.person_years, rates.maternity, age_width))
    FROM schedules AS now
    JOIN schedules AS rates USING (dataset, variant, location_code, age_width)
    WHERE dataset = $dataset AND variant IN ('medium', 'estimates') AND now.year = $year
        AND rates.year = now.year - $periods_back * now.period_years
),

ranked AS (
    SELECT
        measure, location, value,
        row_number() OVER (PARTITION BY measure ORDER BY value DESC) AS from_top,
        row_number() OVER (PARTITION BY measure ORDER BY value) AS from_bottom
    FROM paired
    UNPIVOT (value FOR measure IN (total_momentum, stable_momentum, nonstable_momentum))
    WHERE is_country
)

SELECT
    measure,
    CASE WHEN from_top <= from_bottom THEN 'highest' ELSE 'lowest' END AS extreme,
    least(from_top, from_bottom) AS rank,
    location,
    value
FROM ranked
WHERE rank <= 5
ORDER BY measure DESC, extreme, rank
