-- Espenshade, Olgiati and Levin, Figure 3: S1 against S2 in each country.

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
)

SELECT
    location, population_size AS p, stable_equivalent AS q,
    stationary_size AS s1, stable_stationary_size AS s2,
    100 * (s2 - s1) / s1 AS gap_percent
FROM paired
WHERE is_country
ORDER BY s1 DESC
