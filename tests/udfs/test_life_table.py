import duckdb
import numpy as np
import pytest

from support.world import ABRIDGED, AGES, grouped, grouped_rates, inputs


def person_years(connection, mx, ages, sex="female"):
    lists = [np.asarray(each, float).tolist() for each in (mx, ages)]
    return np.array(
        connection.execute("SELECT person_years_from_mx(?, ?, ?)", [*lists, sex]).fetchall()[0][0]
    )


@pytest.mark.parametrize(
    ("sex", "m0", "a0", "a1"),
    [
        ("female", 0.15, 0.35, 1.361),
        ("Male", 0.15, 0.33, 1.352),
        ("f", 0.05, 0.053 + 2.8 * 0.05, 1.522 - 1.518 * 0.05),
        ("m", 0.05, 0.045 + 2.684 * 0.05, 1.651 - 2.816 * 0.05),
    ],
)
def test_coale_demeny_childhood_and_open_group(connection, sex, m0, a0, a1):
    q0, q1 = m0 / (1 + (1 - a0) * m0), 4 * 0.02 / (1 + (4 - a1) * 0.02)
    expected = [1 - q0 + a0 * q0, (1 - q0) * (4 - (4 - a1) * q1), 2 * (1 - q0) * (1 - q1)]
    assert person_years(connection, [m0, 0.02, 0.5], [0, 1, 5], sex) == pytest.approx(expected)


@pytest.mark.parametrize("starts", [ABRIDGED, AGES])
def test_recovers_a_known_table(connection, starts):
    data = inputs(384, 2019)
    found = person_years(connection, grouped_rates(data, starts), starts)
    # The simulated hazard is constant within the first year, which no real a0 assumes.
    assert found[1:] == pytest.approx(grouped(data.lived, starts)[1:] / 1e5, abs=0.012)


@pytest.mark.parametrize("rates", [(0.6045, 0.7054), (0.9, 1.5), (6, 6)])
def test_high_old_age_rates_leave_survivors(connection, rates):
    mx = grouped_rates(inputs(384, 2019), ABRIDGED)
    mx[17:19] = rates
    lived = person_years(connection, mx, ABRIDGED)
    assert (lived > 0).all()
    assert (np.diff(lived[2:-1]) < 0).all()
    assert lived @ mx == pytest.approx(1)  # everybody dies once


def test_zero_rates(connection):
    mx = inputs(384, 2019).death_rates.copy()
    mx[[8, -1]] = 0
    closed_with_last_positive = np.append(mx[:-1], mx[-2])
    lived = person_years(connection, mx, AGES)
    assert lived == pytest.approx(person_years(connection, closed_with_last_positive, AGES))
    assert lived[7] > lived[8] > lived[9]


@pytest.mark.parametrize(
    ("mx", "ages", "sex", "cause"),
    [
        ([0.1, 0.1], [0, 1, 5], "f", "unequal lengths"),
        ([0.1, -0.1], [0, 1], "f", "negative"),
        ([0.1, 0.1], [1, 5], "f", "begin at 0"),
        ([0.1, 0.1, 0.1], [0, 5, 5], "f", "must rise"),
        ([50, 5, 100], [0, 1, 5], "f", "per 1,000"),
        ([0, 0], [0, 1], "f", "zero at every age"),
        ([0.1, 0.1], [0, 1], "both", "female or male"),
    ],
)
def test_refuses(connection, mx, ages, sex, cause):
    with pytest.raises(duckdb.Error, match=cause):
        person_years(connection, mx, ages, sex)
