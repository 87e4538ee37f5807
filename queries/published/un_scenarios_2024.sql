-- The UN's own Momentum and Zero migration totals for 2050, in millions, beside ours.
WITH published (iso3, un_momentum, un_zero_migration) AS (VALUES
    ('AFG', 59.6, 78.6), ('ALB', 2.94, 2.69), ('DZA', 57.6, 60.7), ('AGO', 52.3, 74.0),
    ('ITA', 53.9, 50.0), ('JAM', 3.15, 2.79), ('JPN', 108.1, 100.5), ('JOR', 15.6, 16.4),
    ('KAZ', 24.0, 27.0)
)

SELECT
    location,
    round(max(population) FILTER (scenario = 'momentum') / 1e6, 2) AS momentum,
    un_momentum,
    round(max(population) FILTER (scenario = 'zero migration') / 1e6, 2) AS zero_migration,
    un_zero_migration
FROM scenarios
JOIN published USING (iso3)
WHERE dataset = 'wpp2024' AND year = 2050
GROUP BY ALL
ORDER BY location
