-- Espenshade, Olgiati and Levin, Figures 5 and 6: momentum by level of development.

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
    development,
    count(*) AS countries,
    avg(total_momentum) AS mean_total,
    median(total_momentum) AS median_total,
    median(stable_momentum) AS median_stable,
    median(nonstable_momentum) AS median_nonstable,
    count_if(total_momentum < 1) AS below_1
FROM paired
JOIN locations USING (dataset, location_code, is_country)
CROSS JOIN unnest([
    development_group,
    -- The least developed are among the less developed, as in Figure 5b.
    CASE development_group WHEN 'least developed' THEN 'less developed' END,
    'all'
]) AS levels (development)
WHERE is_country AND development IS NOT NULL
GROUP BY development
ORDER BY development = 'all', mean_total
