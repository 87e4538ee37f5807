import duckdb
import numpy as np
import pytest

import popmomentum
from support.reference import (
    ARGUMENTS,
    as_table,
    dense_momentum,
    dominant,
    evaluate,
    leslie,
    random_schedules,
)

MOMENTA = ["total_momentum", "stable_momentum", "nonstable_momentum"]


def stable(schedule):
    _, to_stable = dominant(leslie(schedule.person_years, schedule.maternity))
    return schedule._replace(population=to_stable @ schedule.population)


@pytest.mark.parametrize("nrr", [None, 0.1, 1, 5])
def test_closed_form_equals_dense_eigenvectors(connection, nrr):
    schedules = random_schedules(1, nrr=nrr)
    for schedule, found in zip(
        schedules, evaluate(connection, "momentum(@)", schedules), strict=True
    ):
        expected = dense_momentum(*schedule)
        assert {name: found[name] for name in expected} == pytest.approx(
            expected, rel=1e-10, abs=1e-13
        )


def test_other_measures_follow_their_definitions(connection):
    schedules = random_schedules(2)
    for (n, lived, m, width), found in zip(
        schedules, evaluate(connection, "momentum(@)", schedules), strict=True
    ):
        ages = (np.arange(len(n)) + 0.5) * width
        discounted = lived * m * np.exp(-found["intrinsic_rate"] * ages)
        expected = {
            "population_size": n.sum(),
            "stationary_size": n.sum() * found["total_momentum"],
            "stable_equivalent": n.sum() * found["nonstable_momentum"],
            "stable_stationary_size": found["stable_equivalent"] * found["stable_momentum"],
            "offset_factor": found["stationary_size"] / found["stable_stationary_size"],
            "grr": width * m.sum(),
            "life_expectancy": lived.sum(),
            "mean_age_stationary": np.average(ages, weights=lived * m),
            "mean_age_stable": np.average(ages, weights=discounted),
        }
        assert {name: found[name] for name in expected} == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("name", MOMENTA)
def test_single_measures_equal_the_struct(connection, name):
    ratios = evaluate(connection, f"{name}(@) / momentum(@).{name}", random_schedules(3))
    assert ratios == pytest.approx([1] * len(ratios), rel=1e-14)


def test_stationary_population_has_no_momentum(connection):
    schedules = [s._replace(population=s.person_years * 7) for s in random_schedules(4, nrr=1)]
    for found in evaluate(connection, "momentum(@)", schedules):
        assert [found[name] for name in MOMENTA] == pytest.approx([1, 1, 1], rel=1e-12)


@pytest.mark.parametrize(
    "schedules",
    [random_schedules(5, nrr=1), [stable(s) for s in random_schedules(6, 20, zeros=0)]],
    ids=["at replacement", "stable"],
)
def test_factorisation_is_exact(connection, schedules):
    for found in evaluate(connection, "momentum(@)", schedules):
        product = found["stable_momentum"] * found["nonstable_momentum"]
        assert product == pytest.approx(found["total_momentum"], rel=1e-10)


def test_scaling_the_population_changes_no_ratio(connection):
    schedules = random_schedules(7)
    scaled = [s._replace(population=s.population * 1234.5) for s in schedules]
    for name in MOMENTA:
        before, after = (evaluate(connection, f"{name}(@)", each) for each in (schedules, scaled))
        assert after == pytest.approx(before, rel=1e-12)


def test_result_does_not_depend_on_the_batch(connection):
    schedules = random_schedules(8, 50)
    alone = [evaluate(connection, "stable_momentum(@)", [s])[0] for s in schedules]
    connection.register("sliced", as_table(schedules * 100).slice(17))
    together = connection.sql(f"SELECT stable_momentum({ARGUMENTS}) FROM sliced").fetchall()
    assert [row[0] for row in together] == (alone * 100)[17:]


def test_table_that_closes_on_a_fertile_group(connection):
    # Half of the first group's girls and a quarter of the second's are still to be born.
    found = connection.sql("SELECT momentum([4, 2, 1], [25, 25, 0], [0, 0.04, 0], 25)").fetchall()[
        0
    ][0]
    assert found["stationary_size"] == pytest.approx(2 * (4 + 2 / 2) / 1.5)


def test_parts_by_age_sum_to_each_measure(connection):
    schedules = random_schedules(9)
    results = evaluate(connection, "(momentum_by_age(@), momentum(@))", schedules)
    for schedule, (ages, whole) in zip(schedules, results, strict=True):
        assert [row["age"] for row in ages] == [
            i * schedule.age_width for i in range(len(schedule.population))
        ]
        for kind in ("total", "stable", "nonstable"):
            assert sum(row[f"{kind}_part"] for row in ages) == pytest.approx(
                whole[f"{kind}_momentum"], rel=1e-10
            )


def test_shares_and_reproductive_value_are_the_eigenvectors(connection):
    (schedule,) = random_schedules(10, 1, zeros=0)
    (ages,) = evaluate(connection, "momentum_by_age(@)", [schedule])
    _, to_stable = dominant(leslie(schedule.person_years, schedule.maternity))
    expected = {
        "observed_share": schedule.population / schedule.population.sum(),
        "stationary_share": schedule.person_years / schedule.person_years.sum(),
        "stable_share": to_stable[:, 0] / to_stable[:, 0].sum(),
        "reproductive_value": to_stable[0] / to_stable[0, 0],
    }
    for name, values in expected.items():
        assert [row[name] for row in ages] == pytest.approx(values, abs=1e-10)


@pytest.mark.parametrize("nrr", [0.6, 1, 2])
def test_shortcuts(connection, nrr):
    schedules = random_schedules(11, 10, nrr=nrr, width=1)
    results = evaluate(connection, "(momentum_shortcuts(@), stable_momentum(@))", schedules)
    for (n, lived, _, _), (shortcut, exact) in zip(schedules, results, strict=True):
        assert shortcut["keyfitz"] == pytest.approx(exact, rel=1e-4)
        assert shortcut["frauenthal"] == pytest.approx(exact, rel=0.04)
        young = n[:30].sum() / n.sum() / (lived[:30].sum() / lived.sum())
        assert shortcut["kim_schoen"] == pytest.approx(young)


def test_register_works_without_a_warehouse_and_twice():
    with duckdb.connect() as connection:
        popmomentum.register(connection)
        popmomentum.register(connection)
        assert evaluate(connection, "schedule_problem(@)", random_schedules(12, 1)) == [None]


def test_second_connection_to_one_file_outlives_the_first(tmp_path):
    first, second = (popmomentum.connect(tmp_path / "one.duckdb") for _ in range(2))
    first.close()
    assert evaluate(second, "total_momentum(@) > 0", random_schedules(13, 1)) == [True]
