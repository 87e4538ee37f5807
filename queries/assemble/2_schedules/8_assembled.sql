-- One row per country-period: what it lacks, or else its schedule and measures.
-- The three lists take the coarsest age grid that the inputs share.
WITH joined AS (
    SELECT
        periods.*,
        women, mortality, fertility,
        nullif(concat_ws(
            ', ',
            CASE WHEN women.period_id IS NULL THEN 'population' END,
            CASE WHEN mortality.period_id IS NULL THEN 'mortality' END,
            CASE WHEN fertility.period_id IS NULL THEN 'fertility' END,
            CASE WHEN fertility.period_id IS NOT NULL AND fertility.sex_ratio IS NULL
                THEN 'sex ratio at birth' END
        ), '') AS missing,
        CASE
            WHEN missing IS NULL AND women.is_sound AND mortality.is_sound AND fertility.is_sound
            THEN lcm(lcm(women.age_width, mortality.age_width), fertility.age_width)
        END AS width,
        least(women.ages[-1], mortality.ages[-1]) AS open_age
    FROM periods
    LEFT JOIN (FROM populations WHERE sex = 'female') AS women USING (period_id)
    LEFT JOIN (FROM life_tables WHERE sex = 'female') AS mortality USING (period_id)
    LEFT JOIN period_fertility AS fertility USING (period_id)
),

gridded AS (
    SELECT
        * EXCLUDE (women, mortality, fertility, width, open_age),
        width AS age_width,
        fertility.fertility_source,
        mortality.mortality_source,
        women.population_date,
        fertility.sex_ratio AS sex_ratio_at_birth,
        _regroup(women.ages, women.cells, width, open_age) AS population,
        _regroup(mortality.ages, mortality.person_years, width, open_age) AS person_years,
        times(_regroup(fertility.ages, fertility.daughters, width, open_age), 1 / width)
            AS maternity
    FROM joined
),

judged AS MATERIALIZED (
    SELECT *, schedule_problem(population, person_years, maternity, age_width) AS problem
    FROM gridded
)

SELECT
    *,
    momentum(population, person_years, maternity, CASE WHEN problem IS NULL THEN age_width END)
        AS measures
FROM judged
