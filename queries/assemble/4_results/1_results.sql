-- One row per country-period that has a schedule and no error.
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
ORDER BY period_id
