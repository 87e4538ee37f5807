-- Writes what was computed for `scope`. An error withholds its country-period.
CREATE OR REPLACE TEMP VIEW period_keys AS
SELECT
    period_id, dataset, variant, location_code, year, period_years, age_width, is_projection,
    fertility_source, mortality_source, missing
FROM assembled, settings;

INSERT INTO popmomentum_store.gaps BY NAME
SELECT * EXCLUDE (period_id) FROM period_keys WHERE missing IS NOT NULL ORDER BY period_id;

INSERT INTO popmomentum_store.findings BY NAME
SELECT * EXCLUDE (period_id, missing)
FROM period_keys
JOIN verdicts USING (period_id)
ORDER BY period_id, check_name;

INSERT INTO popmomentum_store.results BY NAME
SELECT
    dataset,
    assembled.* EXCLUDE (period_id, missing, problem, measures),
    male_population_size,
    male_life_expectancy,
    unnest(with_men(measures, sex_ratio_at_birth, male_population_size, male_life_expectancy)),
    coalesce(failures, 0) AS warning_count
FROM assembled
CROSS JOIN settings
LEFT JOIN men USING (period_id)
LEFT JOIN (SELECT period_id, count(*) AS failures FROM verdicts GROUP BY ALL) USING (period_id)
ANTI JOIN (FROM verdicts WHERE severity = 'error') USING (period_id)
WHERE measures IS NOT NULL
ORDER BY period_id;
