-- One row per version of each series that is both stored and incoming, or comes more than once.
-- Of two versions, the one with the higher precedence counts.
WITH candidates AS (
    SELECT *, 0 AS position
    FROM popmomentum_store.series
    SEMI JOIN incoming_series
        USING (dataset, variant, location_code, year, period_years, measure, sex, is_single_age)
    UNION ALL BY NAME
    FROM incoming_series
),

contested AS (
    SELECT
        dataset, variant, location_code, year, period_years, measure, sex, is_single_age,
        row_number() OVER () AS series_id
    FROM candidates
    GROUP BY dataset, variant, location_code, year, period_years, measure, sex, is_single_age
    HAVING count(*) > 1
)

SELECT
    *,
    list_count(cells) = 0 AS is_blank,
    CASE
        WHEN measure LIKE 'fertility%' THEN ages[1] <= 15 AND ages[-1] + spans[-1] >= 50
        ELSE ages[1] = 0 AND spans[-1] IS NULL
    END IS TRUE AS is_whole,
    {'has_values': NOT is_blank, 'is_reissue': is_reissue, 'position': position} AS precedence
FROM candidates
JOIN contested
    USING (dataset, variant, location_code, year, period_years, measure, sex, is_single_age)
