-- Lists the groups in `scope` as locations, and as gaps their periods that have no result.
INSERT INTO popmomentum_store.locations BY NAME
SELECT dataset, location_code, location_code AS location, false AS is_country, 0 AS authority
FROM scope
ANTI JOIN popmomentum_store.locations USING (dataset, location_code);

INSERT INTO popmomentum_store.gaps BY NAME
SELECT
    * EXCLUDE (period_id, member_results)
        REPLACE (coalesce(missing, 'an age grid that the members share') AS missing)
FROM group_periods
ANTI JOIN popmomentum_store.results USING (dataset, variant, location_code, year)
ORDER BY period_id;
