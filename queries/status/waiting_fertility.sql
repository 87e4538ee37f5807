-- One row per HMD dataset: the places whose HFD fertility has no HMD tables to go with it.
SELECT dataset, list(location_code ORDER BY location_code) AS codes
FROM (
    SELECT dataset, location_code
    FROM popmomentum_store.series
    SEMI JOIN (FROM popmomentum_store.datasets WHERE kind = 'hmd') USING (dataset)
    GROUP BY ALL
    HAVING bool_or(measure = 'fertility_rate')
        AND NOT bool_or(measure IN ('population', 'person_years', 'death_rate'))
)
GROUP BY dataset
