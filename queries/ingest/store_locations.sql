-- Each fact about a location comes from the best authority that gives it, and then the latest.
CREATE OR REPLACE TEMP TABLE merged_locations AS
SELECT
    dataset,
    location_code,
    arg_max(
        COLUMNS(['location', 'iso3', 'is_country', 'region', 'subregion', 'development_group']),
        (authority, position)
    ),
    max(authority) AS authority
FROM (
    SELECT *, 0 AS position FROM popmomentum_store.locations
    UNION ALL BY NAME
    FROM incoming_locations
)
GROUP BY dataset, location_code;

DELETE FROM popmomentum_store.locations;

INSERT INTO popmomentum_store.locations BY NAME
FROM merged_locations ORDER BY dataset, location_code;
