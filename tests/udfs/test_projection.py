import duckdb
import numpy as np
import pytest
from numpy.linalg import matrix_power

from support.reference import dense_momentum, dominant, evaluate, leslie, random_schedules


def replacement(schedule):
    return leslie(
        schedule.person_years, schedule.maternity / (schedule.person_years @ schedule.maternity)
    )


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        ("[400, 200, 100], [1, 0, 0], [1, 1], 0", [400, 200, 100]),
        ("[400, 200, 100], [1, 0, 0], [1, 1], 1", [400, 400, 200]),
        ("[400, 200, 100], [1, 0, 0], [1, 1], 2", [400, 400, 400]),
        ("[400, 200, 100], [1, 0, 0], [1, 0.5, 0.5], 1", [400, 400, 150]),
        ("[10], [2], [], 3", [80]),
    ],
)
def test_leslie_project(connection, call, expected):
    assert connection.sql(f"SELECT leslie_project({call})").fetchall()[0] == (expected,)


def test_leslie_project_mixes_lengths_and_steps(connection):
    rows = connection.sql(
        """SELECT leslie_project(n, f, s, k) FROM
        (VALUES ([1, 1], [1, 1], [1, 1], 2), ([4, 2, 1], [1, 0, 0], [1, 1], 1)) t(n, f, s, k)"""
    )
    assert rows.fetchall() == [([4, 4],), ([4, 4, 2],)]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        ("[1, 2], [1], [1], 1", "unequal lengths"),
        ("[1, 2, 3], [1, 0, 0], [1], 1", "survival must have"),
        ("[1, 2], [1, 0], [1.5], 1", "survival exceeds 1"),
        ("[1, -2], [1, 0], [1], 1", "negative"),
        ("[1, 2], [1, 0], [1], 1.5", "whole number"),
        ("[1, 2], [1, 0], [1], 10001", "10,000"),
        ("[1, 2], [9, 9], [1], 10000", "too large"),
    ],
)
def test_leslie_project_refuses(connection, call, cause):
    with pytest.raises(duckdb.Error, match=cause):
        connection.sql(f"SELECT leslie_project({call})").fetchall()


def test_projection_converges_on_the_limit(connection):
    schedules = random_schedules(1, 30)
    errors = []
    for years in (100, 300, 3000):
        results = evaluate(connection, f"(projected_momentum(@, {years}), momentum(@))", schedules)
        errors.append(
            max(abs(near[name] / limit[name] - 1) for near, limit in results for name in near)
        )
    assert errors[0] > errors[1] > 1e-9 > errors[2]


@pytest.mark.parametrize("years", [1, 2.5, 0, 10, 25, 47])
def test_gradual_momentum_takes_the_ramps_mean_over_each_step(connection, years):
    schedules = random_schedules(2, 8, zeros=0)
    for schedule, found in zip(
        schedules, evaluate(connection, f"gradual_momentum(@, {years})", schedules), strict=True
    ):
        women, lived, maternity, width = schedule
        for start in np.arange(0, years, width):
            moments = start + (np.arange(1000) + 0.5) * width / 1000
            level = 1 + np.minimum(moments / years, 1).mean() * (1 / (lived @ maternity) - 1)
            women = leslie(lived, maternity * level) @ women
        final = dominant(replacement(schedule))[1] @ women
        assert found == pytest.approx(final.sum() / schedule.population.sum(), rel=1e-10)


def test_path_has_the_four_curves(connection):
    schedules = random_schedules(3, 6, zeros=0)
    for schedule, path in zip(
        schedules, evaluate(connection, "momentum_path(@, 50)", schedules), strict=True
    ):
        current, steps = leslie(schedule.person_years, schedule.maternity), 50 // schedule.age_width
        starts = {
            "observed": schedule.population,
            "stable": dominant(current)[1] @ schedule.population,
        }
        matrices = {"current": current, "replacement": replacement(schedule)}
        expected = {
            f"{who}_{rates}": (matrix_power(matrix, steps) @ women).sum()
            for who, women in starts.items()
            for rates, matrix in matrices.items()
        }
        assert len(path) == steps + 1
        assert path[-1] == pytest.approx(expected | {"year": 50}, rel=1e-9)


def test_stationarity_agrees_with_the_path(connection):
    schedules = random_schedules(4, 10)
    results = evaluate(connection, "(stationarity(@), momentum_path(@, 1000))", schedules)
    for schedule, (found, path) in zip(schedules, results, strict=True):
        sizes = {row["year"]: row["observed_replacement"] for row in path}
        s1 = dense_momentum(*schedule)["total_momentum"] * schedule.population.sum()
        outside = [year for year, size in sizes.items() if abs(size / s1 - 1) > 0.01]
        assert (
            found["years_to_stationary"]
            == max(outside, default=-schedule.age_width) + schedule.age_width
        )
        near_peak = [year for year, size in sizes.items() if size >= found["peak_size"] - s1 / 1000]
        assert found["growth_end_year"] == near_peak[0]
        assert found["peak_size"] == pytest.approx(max(sizes.values())) == sizes[found["peak_year"]]
        assert (
            found["trough_size"]
            == pytest.approx(min(sizes.values()))
            == sizes[found["trough_year"]]
        )


def test_waves_that_never_settle_give_null(connection):
    lists = """[(i = 0)::INT FOR i IN range(40)], [1 FOR i IN range(40)],
        [(i = 30)::INT FOR i IN range(40)]"""
    assert connection.sql(f"SELECT stationarity({lists}, 1).years_to_stationary").fetchall()[0] == (
        None,
    )


@pytest.mark.parametrize("function", ["projected_momentum", "gradual_momentum", "momentum_path"])
@pytest.mark.parametrize("years", ["-1", "10001", "'NaN'"])
def test_years_are_limited(connection, function, years):
    with pytest.raises(duckdb.Error, match="years must be between 0 and 10,000"):
        evaluate(connection, f"{function}(@, {years})", random_schedules(5, 1))
