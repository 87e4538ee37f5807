-- One row per dataset and kind of input that some of its country-periods lack.
SELECT
    dataset, kind, input, count(*) AS periods,
    concat_ws('-', min(year), nullif(max(year), min(year))) AS years,
    list_sort(list(DISTINCT location)) AS places
FROM (
    SELECT
        *,
        unnest(CASE WHEN missing LIKE 'members:%' THEN ['members'] ELSE split(missing, ', ') END)
            AS input
    FROM popmomentum_store.gaps
)
JOIN popmomentum_store.datasets USING (dataset)
JOIN popmomentum_store.locations USING (dataset, location_code)
GROUP BY dataset, kind, input
ORDER BY dataset, periods DESC, input
