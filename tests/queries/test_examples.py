import json

import numpy as np
import pytest

from support import world
from support.driver import Warehouse, run
from support.layouts import bulk
from support.reference import dense_momentum

PLACES = {231: "Ethiopia", 392: "Japan", 752: "Sweden", 900: "World", 908: "Europe"}
COUNTRIES = (231, 392, 752)


@pytest.fixture(scope="module")
def ask(tmp_path_factory):
    warehouse = Warehouse(tmp_path_factory.mktemp("examples"))
    files = bulk((2000, 2005, 2010), PLACES, period=5)
    regions = [
        ["country_code", "name", "area_name"],
        [231, "Ethiopia", "Africa"],
        [392, "Japan", "Asia"],
        [752, "Sweden", "Europe"],
    ]
    warehouse.load(
        "un",
        {name.replace("2024", "2019"): rows for name, rows in files.items()}
        | {"WPP2019_places.csv": regions},
    )

    def ask(name, *flags):
        return json.loads(warehouse.run("sql", "--query", name, "--format", "json", *flags).out)

    ask.warehouse = warehouse
    return ask


def paired(code):
    """The population of 2005 under the rates of 2000-2005."""
    women, rates = world.inputs(code, 2005).women, world.inputs(code, 2000)
    maternity = rates.fertility[world.FIVE] / (1 + world.SEX_RATIO)
    found = dense_momentum(
        world.grouped(women, world.FIVE), world.grouped(rates.lived, world.FIVE) / 1e5, maternity, 5
    )
    product = found["stable_momentum"] * found["nonstable_momentum"]
    return found | {"gap": 100 * (product / found["total_momentum"] - 1)}


def test_each_listed_query_has_a_test_here():
    names = [line.split()[0] for line in run("queries").out.splitlines()[2:]]
    assert names
    assert [name for name in names if f"test_{name}" not in globals()] == []


def test_espenshade_table_1(ask):
    first, second = ask("espenshade_table_1")
    assert (first["location"], second["location"]) == ("World", "Europe")
    assert first["total_momentum"] == pytest.approx(paired(900)["total_momentum"])
    assert first["stable_momentum"] == pytest.approx(first["product"] ** first["stable_share"])
    assert first["stable_share"] + first["nonstable_share"] == pytest.approx(1)
    own_rates = ask("espenshade_table_1", "--param", "periods_back=0", "--year", 2010)[0]
    assert own_rates["stable_momentum"] == pytest.approx(
        world.expected(900, 2010)["stable_momentum"]
    )


def test_espenshade_s1_s2(ask):
    gaps = {row["location"]: row["gap_percent"] for row in ask("espenshade_s1_s2")}
    assert gaps == pytest.approx({PLACES[code]: paired(code)["gap"] for code in COUNTRIES})


def test_espenshade_gap_spread(ask):
    (row,), gaps = ask("espenshade_gap_spread"), [paired(code)["gap"] for code in COUNTRIES]
    assert (row["countries"], row["mean"], row["standard_deviation"]) == pytest.approx(
        (3, np.mean(gaps), np.std(gaps, ddof=1))
    )


def test_espenshade_development(ask):
    rows = {row["development"]: row for row in ask("espenshade_development")}
    assert {name: row["countries"] for name, row in rows.items()} == {
        "more developed": 2,
        "less developed": 1,
        "all": 3,
    }
    assert rows["less developed"]["mean_total"] == pytest.approx(paired(231)["total_momentum"])


def test_espenshade_extremes(ask):
    firsts = {
        (r["measure"], r["extreme"]): r["value"]
        for r in ask("espenshade_extremes")
        if r["rank"] == 1
    }
    totals = [paired(code)["total_momentum"] for code in COUNTRIES]
    assert [firsts["total_momentum", end] for end in ("lowest", "highest")] == pytest.approx(
        [min(totals), max(totals)]
    )


def test_blue_table_1(ask):
    rows = ask("blue_table_1", "--dataset", "wpp2019")
    assert [(row["stage"], row["iso3"]) for row in rows] == [(2, "ETH"), (5, "JPN"), (5, "SWE")]
    assert rows[0]["grr"] / rows[0]["replacement_grr"] == pytest.approx(
        world.expected(231, 2005)["nrr"]
    )


def test_blue_arc(ask):
    expected = [world.expected(752, year)["total_momentum"] for year in (2000, 2005, 2010)]
    assert [
        row["total_momentum"] for row in ask("blue_arc", "--param", "countries=SWE")
    ] == pytest.approx(expected)


def test_blue_swirl(ask):
    rows = ask("blue_swirl")
    assert len(rows) == 9
    assert rows[0]["nonstable_momentum"] == pytest.approx(
        world.expected(231, 2000)["nonstable_momentum"]
    )


def test_blue_peaks(demo):
    rows = json.loads(demo.run("sql", "--query", "blue_peaks", "--format", "json").out)
    assert [row["highest_at"] for row in rows] == ["peak"] * 3 + ["start"]
    for row in rows[:3]:
        line = dict(
            demo.rows(
                "SELECT year, total_momentum FROM momentum_history WHERE iso3 = ?", row["iso3"]
            )
        )
        assert line[row["peak_year"]] == max(line.values())
        assert line[row["below_1_from"] - 5] >= 1 > line[row["below_1_from"]]


def test_end_of_a_series_is_no_peak(ask):
    rows = ask("blue_peaks")
    assert {(row["peak_year"], row["highest_at"]) for row in rows} == {(None, "start")}


def test_copied_query_keeps_its_defaults(ask, tmp_path):
    (tmp_path / "mine.sql").write_text(run("queries", "blue_table_1").out)
    assert json.loads(
        ask.warehouse.run("sql", "--file", "mine.sql", "--format", "json").out
    ) == ask("blue_table_1")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--query nope", "try blue_arc"),
        ("--query blue_arc --dataset nope", "loaded: wpp2019"),
        ("--query blue_arc --year 2000", "no parameter $year"),
    ],
)
def test_mistakes(ask, flags, message):
    assert message in ask.warehouse.run("sql", *flags.split(), status=1).err
