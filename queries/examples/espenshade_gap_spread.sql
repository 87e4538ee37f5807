-- Espenshade, Olgiati and Levin, Figure 4: the spread of the gap between S1 and S2, in percent.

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

countries AS (
    SELECT *, 100 * (stable_stationary_size - stationary_size) / stationary_size AS gap
    FROM paired
    WHERE is_country
)

SELECT
    count(*) AS countries,
    corr(stationary_size, stable_stationary_size) AS correlation,
    avg(gap) AS mean, median(gap) AS median, stddev(gap) AS standard_deviation,
    min(gap) AS lowest, max(gap) AS highest,
    100 * avg((abs(gap) <= 0.1)::INTEGER) AS within_0_1,
    100 * avg((abs(gap) <= 0.2)::INTEGER) AS within_0_2,
    100 * avg((abs(gap) <= 0.3)::INTEGER) AS within_0_3
FROM countries
