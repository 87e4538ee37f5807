-- One row per dataset and location that has a result, a gap or a finding. A country that its own
-- dataset does not classify takes its region and development group from the newest that does.
WITH classified AS (
    SELECT iso3, region, subregion, development_group
    FROM popmomentum_store.locations
    JOIN popmomentum_store.datasets USING (dataset)
    WHERE development_group IS NOT NULL
    QUALIFY row_number() OVER (PARTITION BY iso3 ORDER BY revision DESC, dataset) = 1
),

used AS (
    SELECT dataset, location_code FROM popmomentum_store.results
    UNION
    SELECT dataset, location_code FROM popmomentum_store.gaps
    UNION
    SELECT dataset, location_code FROM popmomentum_store.findings
)

SELECT
    dataset, location_code, location, own.iso3, is_country,
    coalesce(own.region, classified.region) AS region,
    coalesce(own.subregion, classified.subregion) AS subregion,
    coalesce(own.development_group, classified.development_group) AS development_group
FROM popmomentum_store.locations AS own
JOIN used USING (dataset, location_code)
LEFT JOIN classified ON classified.iso3 = own.iso3
