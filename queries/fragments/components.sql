SELECT
    dataset, variant, location_code, location, iso3, is_country, year, base_year, base_population,
    full_size AS population,
    momentum_size - base_population AS from_momentum,
    closed_size - replacement_size AS from_fertility,
    replacement_size - momentum_size AS from_mortality,
    full_size - closed_size AS from_migration,
    sexes, projected_as
FROM (
    SELECT
        dataset, variant, location_code, location, iso3, is_country, year, base_year, sexes, projected_as,
        max(population) FILTER (WHERE scenario = 'momentum') AS momentum_size,
        max(population) FILTER (WHERE scenario = 'replacement') AS replacement_size,
        max(population) FILTER (WHERE scenario = 'zero migration') AS closed_size,
        max(population) FILTER (WHERE scenario = 'full') AS full_size,
        first(full_size) OVER (PARTITION BY dataset, location_code ORDER BY year) AS base_population
    FROM scenario_rows
    GROUP BY
        dataset, variant, location_code, location, iso3, is_country, year, base_year, sexes, projected_as
)
ORDER BY dataset, location_code, year
