-- One row per input of a place and time: the best candidate left for each role and sex.
-- A view, as it only selects.
WITH best AS (
    SELECT arg_min(input_id, rank) AS input_id
    FROM candidates
    ANTI JOIN overruled USING (input_id)
    GROUP BY variant, location_code, year, period_years, sex, role
)

FROM candidates SEMI JOIN best USING (input_id)
