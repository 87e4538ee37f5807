-- One row per dataset: what is loaded, withheld and missing.
WITH results AS (
    SELECT
        dataset,
        string_agg(DISTINCT variant, ', ' ORDER BY variant) AS variants,
        count(DISTINCT location_code) FILTER (is_country) AS countries,
        count(DISTINCT location_code) FILTER (NOT is_country) AS other_places,
        concat_ws('-', min(year), nullif(max(year), min(year))) AS years,
        count(*) AS schedules,
        count_if('modelled' IN (fertility_source, mortality_source)) AS modelled
    FROM popmomentum_store.results
    JOIN popmomentum_store.locations USING (dataset, location_code)
    GROUP BY dataset
),

inputs_lacking AS (
    FROM popmomentum_store.gaps WHERE missing NOT LIKE 'growth:%'
),

findings AS (
    SELECT
        dataset,
        count(DISTINCT (variant, location_code, year)) FILTER (severity = 'error') AS withheld,
        count_if(severity = 'warning') AS warnings
    FROM popmomentum_store.findings
    GROUP BY dataset
)

SELECT
    dataset, variants, years,
    coalesce(COLUMNS([
        'countries', 'other_places', 'schedules', 'modelled', 'withheld', 'warnings', 'gaps', 'files'
    ]), 0)
FROM popmomentum_store.datasets
LEFT JOIN results USING (dataset)
LEFT JOIN findings USING (dataset)
LEFT JOIN (SELECT dataset, count(*) AS gaps FROM inputs_lacking GROUP BY ALL) USING (dataset)
LEFT JOIN (SELECT dataset, count(*) AS files FROM popmomentum_store.source_files GROUP BY ALL)
    USING (dataset)
ORDER BY dataset
