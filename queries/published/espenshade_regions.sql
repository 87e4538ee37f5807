-- Espenshade, Olgiati and Levin (2011), Table 1: their regions beside ours.
WITH published (location_code, paper_total, paper_nonstable, paper_stable) AS (VALUES
    ('900', 1.398, 1.193, 1.173), ('901', 0.971, 1.302, 0.745), ('902', 1.437, 1.178, 1.220),
    ('941', 1.513, 1.033, 1.468), ('934', 1.395, 1.234, 1.131), ('948', 1.494, 1.131, 1.322),
    ('947', 1.463, 1.011, 1.449), ('903', 1.503, 1.033, 1.458), ('935', 1.388, 1.265, 1.098),
    ('908', 0.929, 1.383, 0.669), ('904', 1.486, 1.257, 1.182), ('905', 1.110, 1.157, 0.960),
    ('909', 1.299, 1.159, 1.120)
), ours AS (
    SELECT location_code, now.location,
        momentum(now.population, rates.person_years, rates.maternity, 5) AS m
    FROM schedules AS now JOIN schedules AS rates USING (dataset, variant, location_code)
    WHERE dataset = 'wpp2019' AND now.year = 2005 AND rates.year = 2000
)
SELECT replace(location, 'developed', 'dev.') AS region,
    m.total_momentum::DECIMAL(4, 3) AS total, paper_total,
    m.nonstable_momentum::DECIMAL(4, 3) AS nonstable, paper_nonstable,
    m.stable_momentum::DECIMAL(4, 3) AS stable, paper_stable
FROM ours JOIN published USING (location_code)
ORDER BY location_code
