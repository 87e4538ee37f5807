-- Espenshade, Olgiati and Levin, Table 1: momentum in the world and its major regions.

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

regions AS (
    SELECT location_code, position
    FROM unnest([
        '900', '901', '902', '941', '934', '948', '947', '1834', '903', '935', '908', '904', '905',
        '909'
    ]) WITH ORDINALITY AS codes (location_code, position)
)

SELECT
    location, total_momentum, nonstable_momentum, stable_momentum,
    nonstable_momentum * stable_momentum AS product,
    -- Factors that pull in opposite directions have no shares.
    CASE WHEN (nonstable_momentum > 1) = (stable_momentum > 1) THEN ln(nonstable_momentum) / ln(product) END
        AS nonstable_share,
    1 - nonstable_share AS stable_share
FROM paired
JOIN regions USING (location_code)
ORDER BY position
