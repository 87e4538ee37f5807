-- One row per input of a place and time: the best series for each role and sex.
-- A life table beats death rates, 1 January beats 1 July, and then finer ages beat coarser.
WITH roles (measure, role, preference) AS (
    VALUES
        ('population', 'population', 1),
        ('midyear_population', 'population', 2),
        ('person_years', 'mortality', 1),
        ('death_rate', 'mortality', 2),
        ('fertility_rate', 'fertility', 1),
        ('fertility_percent', 'fertility', 2)
),

best AS (
    SELECT
        coalesce(roles.role, measure) AS role,
        arg_min(series.rowid, (is_blank, preference, NOT is_single_age, is_second_hand)) AS input_id
    FROM scoped_series AS series
    LEFT JOIN roles USING (measure)
    GROUP BY variant, location_code, year, period_years, sex, coalesce(roles.role, measure)
)

SELECT
    best.*,
    series.* EXCLUDE (is_second_hand) REPLACE (
        -- HMD has no rate where nobody was alive to be observed: the last positive one goes on.
        CASE
            WHEN kind = 'hmd' AND measure = 'death_rate' AND list_count(cells) < len(cells) THEN [
                CASE
                    WHEN rate IS NULL AND ages[i] >= 85 THEN [m FOR m IN cells[:i] IF m > 0][-1]
                    ELSE rate
                END
                FOR rate, i IN cells
            ]
            ELSE cells
        END AS cells
    ),
    list_max(spans)::INTEGER AS age_width
FROM scoped_series AS series
JOIN best ON best.input_id = series.rowid
CROSS JOIN settings
