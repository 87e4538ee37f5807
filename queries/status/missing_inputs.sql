-- One row per dataset and kind of input that some of its country-periods lack.
-- It is absent if no period has it: none of the dataset's for the UN, and else none of the place's.
WITH periods AS (
    SELECT dataset, variant, location_code, year, period_years, missing FROM popmomentum_store.gaps
    WHERE missing NOT LIKE 'growth:%'
    UNION ALL BY NAME
    SELECT dataset, variant, location_code, year, period_years FROM popmomentum_store.results
    UNION ALL BY NAME
    SELECT DISTINCT dataset, variant, location_code, year, period_years
    FROM popmomentum_store.findings
    ANTI JOIN popmomentum_store.gaps USING (dataset, variant, location_code, year)
    WHERE severity = 'error'
),

scoped AS (
    SELECT
        *,
        CASE kind WHEN 'un' THEN variant || period_years ELSE location_code END AS scope,
        count(*) OVER (PARTITION BY dataset, scope) AS periods_in_scope
    FROM periods
    JOIN popmomentum_store.datasets USING (dataset)
),

lacking AS (
    SELECT *, count(*) OVER (PARTITION BY dataset, scope, input) = periods_in_scope AS is_absent
    FROM (
        SELECT
            *,
            unnest(CASE WHEN missing LIKE 'members:%' THEN ['members'] ELSE split(missing, ', ') END)
                AS input
        FROM scoped
    )
),

files AS (
    SELECT dataset, list(name) AS files FROM popmomentum_store.source_files GROUP BY dataset
)

SELECT
    dataset, kind, revision, input, is_absent, count(*) AS periods,
    min(period_years) AS period_years,
    concat_ws('-', min(year), nullif(max(year), min(year))) AS years,
    list_sort(list(DISTINCT location)) AS places,
    any_value(files) AS files
FROM lacking
JOIN popmomentum_store.locations USING (dataset, location_code)
JOIN files USING (dataset)
GROUP BY dataset, kind, revision, input, is_absent
ORDER BY dataset, periods DESC, input, is_absent
