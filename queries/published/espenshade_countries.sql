-- Espenshade, Olgiati and Levin (2011): how far ours are from the values named in their text.
WITH published AS (
    SELECT measure, unnest(map_keys(figures)) AS iso3, unnest(map_values(figures)) AS paper
    FROM (VALUES
        ('total_momentum', MAP {'OMN': 1.760, 'NIC': 1.737, 'GTM': 1.732, 'HND': 1.703,
            'BGR': 0.811, 'UKR': 0.824, 'DEU': 0.844, 'ITA': 0.845}),
        ('stable_momentum', MAP {'TLS': 1.751, 'GTM': 1.633, 'YEM': 1.580, 'MDG': 1.574,
            'GNB': 1.571, 'UKR': 0.479, 'CZE': 0.530, 'BGR': 0.535, 'BLR': 0.541, 'SVK': 0.546}),
        ('nonstable_momentum', MAP {'SLE': 0.961, 'TLS': 0.965, 'GNB': 0.969, 'MOZ': 0.970,
            'MWI': 0.974, 'KOR': 1.970, 'ARM': 1.918, 'SVK': 1.824, 'POL': 1.758, 'AZE': 1.754,
            'ITA': 1.382})
    ) AS named (measure, figures)
), ours AS (
    UNPIVOT (
        SELECT iso3, unnest(momentum(now.population, rates.person_years, rates.maternity, 5))
        FROM schedules AS now JOIN schedules AS rates USING (dataset, variant, iso3)
        WHERE dataset = 'wpp2008' AND now.year = 2005 AND rates.year = 2000
    ) ON COLUMNS('_momentum') INTO NAME measure VALUE value
)
SELECT measure, count(*) AS countries, round(median(gap), 1) AS median_gap_percent,
    count_if(gap < 5) AS within_5_percent, arg_max(iso3, gap) AS furthest,
    round(max(gap), 1) AS its_gap_percent
FROM (SELECT *, 100 * abs(value / paper - 1) AS gap FROM ours JOIN published USING (measure, iso3))
GROUP BY measure
ORDER BY measure DESC
