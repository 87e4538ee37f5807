dataset, variant, whole_code AS location_code, base_year, year, scenario, has_men,
        sum(population) AS population, sum(women) AS women,
        CASE WHEN count(births) = count(*) THEN sum(births) END AS births,
        CASE WHEN count(under_15) = count(*) THEN sum(under_15) END AS under_15,
        CASE WHEN count(aged_15_to_64) = count(*) THEN sum(aged_15_to_64) END AS aged_15_to_64,
        CASE WHEN count(aged_65_plus) = count(*) THEN sum(aged_65_plus) END AS aged_65_plus
