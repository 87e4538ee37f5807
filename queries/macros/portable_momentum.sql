-- Total, stable and nonstable momentum of one schedule in plain SQL, for clients without Python.

-- It mirrors `udfs/`, and must stay readable by DuckDB 1.1. The names are those of docs/method.md.
CREATE OR REPLACE MACRO main.portable_momentum(population, person_years, maternity, age_width) AS (
    WITH given AS (
        SELECT
            population::DOUBLE[] AS n, person_years::DOUBLE[] AS given_l,
            maternity::DOUBLE[] AS m, age_width::DOUBLE AS w
    ),

    closed AS (
        SELECT
            *,
            coalesce(nullif(list_position(given_l, 0), 0) - 1, len(given_l)) AS reached,
            CASE WHEN m[reached] > 0 AND reached < len(n) THEN reached + 1 ELSE reached END AS k
        FROM given
    ),

    lived AS (
        SELECT *, list_resize(given_l[:reached], len(given_l), 0) AS l FROM closed
    ),

    births AS (
        SELECT
            *,
            [(l[i] * m[i] + l[i + 1] * m[i + 1]) / 2 FOR i IN range(1, k)] AS phi,
            [n[i] / l[i] FOR i IN range(1, k)] AS cohorts,
            l[k] / (l[k - 1] + l[k]) AS s
        FROM lived
    ),

    -- Newton's method on Lotka's equation, in y = ln x. It converges in about four steps.
    root AS (
        SELECT
            *,
            CASE WHEN list_min(phi) >= 0 AND list_max(phi) > 0 THEN exp(list_reduce(
                [0::DOUBLE FOR step IN range(13)],
                lambda y, unused: y
                    - ln(greatest(list_sum([f * exp(y * j) FOR f, j IN phi]), 1e-300))
                    * list_sum([f * exp(y * j) FOR f, j IN phi])
                    / list_sum([j * f * exp(y * j) FOR f, j IN phi])
            )) END AS x
        FROM births
    ),

    weights AS (
        SELECT
            *,
            [list_sum(phi[i:]) FOR i IN range(1, k)] AS stationary_weights,
            [f * x ** j FOR f, j IN phi] AS discounted,
            list_sum([l[i] * x ** (i - 1) FOR i IN range(1, k)])
                + l[k] * x ** (k - 1) * (1 - s) / (1 - s * x) AS stable_size
        FROM root
    ),

    sizes AS (
        SELECT
            *,
            list_sum(l) / list_sum(stationary_weights) AS stationary_scale,
            list_sum([c * stationary_weights[i] FOR c, i IN cohorts]) AS daughters_to_come,
            stable_size * list_sum([c * list_sum(discounted[i:]) / x ** (i - 1) FOR c, i IN cohorts])
                / list_sum([j * f FOR f, j IN discounted]) AS q
        FROM weights
    ),

    judged AS (
        SELECT *, CASE
            WHEN len(n) <> len(given_l) OR len(n) <> len(m) THEN 'the lists have unequal lengths'
            WHEN len(n) NOT BETWEEN 3 AND 1000 THEN 'a schedule needs 3 to 1,000 age groups'
            WHEN w NOT BETWEEN 0.1 AND 100 THEN 'age_width must be between 0.1 and 100 years'
            WHEN list_count(n || given_l || m) < 3 * len(n) THEN 'a list has a NULL cell'
            WHEN list_min(n || given_l || m) < 0 THEN 'a list has a negative cell'
            WHEN NOT isfinite(list_max(n || given_l || m)) THEN 'a list has a NaN or infinite cell'
            WHEN given_l[1] NOT BETWEEN w / 4 AND w + 0.001 OR given_l[k] > 150
                THEN 'person_years must be nLx with a radix of 1, in groups of age_width'
            WHEN list_max(given_l[reached + 1:]) > 0.001
                OR list_max([l[i] - l[i - 1] FOR i IN range(2, k)]) > 0.001
                THEN 'person_years rises with age'
            WHEN list_max(m) > 1 THEN 'maternity exceeds 1: divide rates per 1,000 by 1,000'
            WHEN m[1] > 0 OR m[k] * l[k] > 0
                THEN 'maternity must be zero in the first and in the open age group'
            WHEN x IS NULL THEN 'no fertility: maternity is zero at every age reached'
            WHEN daughters_to_come = 0 THEN 'population has no women young enough to bear children'
            WHEN s * x >= 1 OR NOT isfinite(q) THEN 'no stable population: use a higher open age'
        END AS problem
        FROM sizes
    )

    SELECT CASE
        WHEN n IS NULL OR given_l IS NULL OR m IS NULL OR w IS NULL THEN NULL
        WHEN problem IS NOT NULL THEN error('portable_momentum: ' || problem)
        ELSE {
            'total_momentum': stationary_scale * daughters_to_come / list_sum(n),
            'stable_momentum': stationary_scale / stable_size
                * list_sum([weight * x ** (i - 1) FOR weight, i IN stationary_weights]),
            'nonstable_momentum': q / list_sum(n)
        }
    END
    FROM judged
)
