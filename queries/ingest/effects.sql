-- One row: what a load has done to the schedules of the places that it touched.
WITH now AS (
    SELECT dataset, variant, location_code, year, {{ fingerprint }} AS fingerprint
    FROM popmomentum_store.results
    SEMI JOIN stale USING (dataset, location_code)
),

faulty AS (
    SELECT DISTINCT dataset, variant, location_code, year, true AS is_faulty
    FROM popmomentum_store.findings
    WHERE severity = 'error'
)

SELECT
    count(*) FILTER (earlier.fingerprint IS NULL) AS added,
    count(*) FILTER (earlier.fingerprint <> now.fingerprint) AS changed,
    count(*) FILTER (now.fingerprint IS NULL AND is_faulty) AS withheld,
    count(*) FILTER (now.fingerprint IS NULL AND is_faulty IS NULL) AS gone
FROM earlier_results AS earlier
FULL JOIN now USING (dataset, variant, location_code, year)
LEFT JOIN faulty USING (dataset, variant, location_code, year)
