import duckdb
import pytest

from support.reference import ARGUMENTS, dense_momentum, evaluate, random_schedules

VALID = {"n": "[9, 8, 7, 6]", "l": "[15, 14, 13, 9]", "m": "[0, 0.05, 0.03, 0]", "w": "15"}
FAULTS = [
    ({"n": "[9, 8, 7]"}, "unequal lengths"),
    ({"n": "[]", "l": "[]", "m": "[]"}, "empty"),
    ({"n": "[9, -8, 7, 6]"}, r"population has a negative cell \(list position 2\)"),
    ({"n": "[9, NULL, 7, 6]"}, "NULL"),
    ({"l": "[15, 'NaN'::DOUBLE, 13, 9]"}, "NaN"),
    ({"m": "[0, 'inf'::DOUBLE, 0, 0]"}, "infinite"),
    ({"m": "[0, 0, 0, 0]"}, "no fertility"),
    ({"m": "[0, 50, 30, 0]"}, "per 1,000"),
    ({"m": "[0.01, 0.05, 0.03, 0]"}, "first age group"),
    ({"m": "[0, 0.05, 0.03, 0.01]"}, "open age group"),
    ({"l": "[1500000, 1400000, 1300000, 900000]"}, "radix"),
    ({"l": "[1, 0.9, 0.8, 0.5]"}, "not lx"),
    ({"l": "[15, 13, 14, 9]"}, "rises with age"),
    ({"l": "[15, 14, 0, 9]"}, "rises after a zero"),
    ({"l": "[15, 14, 13, 900]"}, "more than 150 years"),
    ({"l": "[15, 14, 13, 40]", "m": "[0, 0.005, 0.003, 0]"}, "higher open age"),
    ({"n": "[0, 0, 0, 0]"}, "zero at every age"),
    ({"n": "[0, 0, 0, 6]"}, "young enough"),
    ({"w": "0"}, "age_width"),
    ({"n": "range(1001)", "l": "range(1001)", "m": "range(1001)"}, "1,000 age groups"),
]
FUNCTIONS = [
    "momentum(@)", "total_momentum(@)", "stable_momentum(@)", "nonstable_momentum(@)",
    "projected_momentum(@, 30)", "gradual_momentum(@, 30)", "momentum_path(@, 30)",
    "momentum_by_age(@)", "momentum_shortcuts(@)", "stationarity(@)",
]  # fmt: skip


def arguments(**changes):
    return ", ".join((VALID | changes).values())


@pytest.mark.parametrize(("fault", "cause"), FAULTS)
def test_cause_is_named_and_no_number_comes_back(connection, portable, fault, cause):
    with pytest.raises(duckdb.Error, match=cause) as error:
        connection.sql(f"SELECT momentum({arguments(**fault)})").fetchall()
    beside_a_valid_row = f"(VALUES ({arguments()}), ({arguments(**fault)})) AS t({ARGUMENTS})"
    problems = connection.sql(
        f"SELECT schedule_problem({ARGUMENTS}) FROM {beside_a_valid_row}"
    ).fetchall()
    assert problems[0] == (None,)
    assert problems[1][0] in str(error.value)
    with pytest.raises(duckdb.InvalidInputException, match="portable_momentum: "):
        portable.sql(f"SELECT portable_momentum({arguments(**fault)}).total_momentum").fetchall()


@pytest.mark.parametrize("function", FUNCTIONS)
def test_every_function_checks_its_schedule(connection, function):
    with pytest.raises(duckdb.Error, match="no fertility"):
        connection.sql("SELECT " + function.replace("@", arguments(m="[0, 0, 0, 0]"))).fetchall()


@pytest.mark.parametrize("function", FUNCTIONS)
def test_null_in_gives_null_out(connection, function):
    valid = random_schedules(1, 1)[0]
    rows = [valid, *(valid._replace(**{name: None}) for name in valid._fields), valid]
    found = evaluate(connection, function, rows)
    assert [value is None for value in found] == [False, True, True, True, True, False]
    assert found[0] == found[-1]
    assert connection.sql("SELECT " + function.replace("@", arguments(n="NULL"))).fetchall() == [
        (None,)
    ]


def test_portable_macro_equals_the_reference(portable):
    schedules = random_schedules(2)
    found = evaluate(
        portable, "portable_momentum(@)", [*schedules, schedules[0]._replace(maternity=None)]
    )
    assert found.pop() is None
    for schedule, three in zip(schedules, found, strict=True):
        expected = dense_momentum(*schedule)
        assert three == pytest.approx({name: expected[name] for name in three}, rel=1e-9)


def test_portable_macro_ignores_the_callers_column_names(portable):
    call = "portable_momentum(l, n, [x * k FOR x IN phi], m)"
    table = "(VALUES ({n}, {l}, {m}, {w}, 1)) AS given(l, n, phi, m, k)".format(**VALID)
    direct = portable.sql(f"SELECT portable_momentum({arguments()})").fetchall()
    assert portable.sql(f"SELECT {call} FROM {table}").fetchall() == direct
