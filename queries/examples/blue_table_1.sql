-- Blue and Espenshade, Table 1: sixteen countries by their stage of the demographic transition.

-- $dataset: a UN revision; the paper used wpp2008
-- $year = 2005: the period's first year
WITH stages (stage, countries) AS (
    VALUES
        (2, ['ETH', 'HTI', 'KEN', 'NGA']),
        (3, ['EGY', 'IND', 'ZAF']),
        (4, ['ARG', 'BRA', 'IDN', 'TUR']),
        (5, ['BEL', 'FIN', 'FRA', 'JPN', 'SWE'])
)

SELECT stage, location, iso3, grr, grr / nrr AS replacement_grr, nrr
FROM momentum
JOIN stages ON list_contains(countries, iso3)
WHERE dataset = $dataset AND variant IN ('medium', 'estimates') AND year = $year
ORDER BY stage, location
