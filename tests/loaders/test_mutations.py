"""Seeded mutations of each layout: every outcome is a load or an error of one line.

`POPMOMENTUM_MUTATIONS` sets how many are tried for each layout.
"""

import os
import random

import pytest

from support import hmd, layouts
from support.layouts import as_lists, excel, to_text

MUTATIONS = int(os.environ.get("POPMOMENTUM_MUTATIONS", 4))
ODD_CELLS = [
    "", " ", "NA", "-1", "0", "1e400", "nan", "99999999999999999999", "1.5", "1,5", "x", '"', "+",
    "85+", "0-4", "<1", "999", "2019", "9999-9999", "0000", "Total", "Male", "é", "\0", "a\nb",
]  # fmt: skip


def words(files):
    return {name: [line.split() for line in text.splitlines()] for name, text in files.items()}


def wide():
    rows = ([row["age"], *[row["population"]] * 4] for row in layouts.custom())
    return {"a.csv": [["", 2019, "", 2020], ["Age", *["Women", "Men"] * 2], *rows, ["Total", 9]]}


def counts():
    by_age = list(enumerate(layouts.custom()))
    rows = [[r["age"], r["population"], r["population"] / 99, 9 * (2 < i < 10)] for i, r in by_age]
    life = [[row["age"], (i + 1) / 21, 70 - 3 * i] for i, row in by_age]
    return {
        "a.csv": [["age", "women", "deaths", "births"], *rows],
        "b.csv": [["x", "qx", "ex"], *life],
    }


LAYOUTS = {
    "bulk": ("un", ",", lambda: layouts.bulk(places={384: "A"})),
    "r package": ("un --revision 2019", "\t", layouts.r_package),
    "long package": ("un --revision 2024", ",", layouts.long_package),
    "sheets": ("un", ",", lambda: {f"{n}.csv": r for n, r in layouts.workbooks().items()}),
    "workbooks": ("un", None, lambda: {f"{n}.xlsx": r for n, r in layouts.workbooks().items()}),
    "portal": ("un", "|", lambda: {"export.csv": layouts.portal()}),
    "hmd": ("hmd", " ", lambda: words(hmd.country() | {"asfrRR.txt": hmd.fertility()})),
    "custom": ("custom --dataset a", ",", lambda: {"a.csv": layouts.custom(years=(2019, 2020))}),
    "wide": ("custom --dataset a --location A --holds population", ",", wide),
    "counts": ("custom --dataset a --location A --year 2020", ";", counts),
}


def mutate(rows, dice):
    row = dice.choice(rows[:8] if dice.random() < 0.4 else rows)
    column = dice.randrange(len(row) or 1)
    match dice.randrange(8):
        case 0 | 1:
            row[column : column + 1] = [dice.choice(ODD_CELLS)]
        case 2:
            row[column : column + 1] = dice.choice(rows)[: dice.randrange(3)]
        case 3:
            cell = dice.choice(ODD_CELLS)
            for each in rows[dice.choice([1, 7]) :]:
                each[column : column + 1] = [cell]
        case 4:
            for each in rows:
                each[column : column + 1] = each[column : column + 1] * dice.choice([0, 2])
        case 5:
            start = dice.choice([0, 1, 7])
            rows[start:] = dice.sample(rows[start:], len(rows[start:]))
        case 6:
            rows[dice.randrange(len(rows)) + 1 :] = []
        case 7:
            rows.insert(dice.randrange(len(rows)), list(row))


@pytest.mark.parametrize("seed", range(MUTATIONS))
@pytest.mark.parametrize("layout", LAYOUTS)
def test_load_or_one_line(warehouse, layout, seed):
    (command, separator, make), dice = LAYOUTS[layout], random.Random(f"{layout} {seed}")
    files = {name: [list(row) for row in as_lists(rows)] for name, rows in make().items()}
    name = dice.choice(list(files))
    for _ in range(dice.randint(1, 3)):
        mutate(files[name], dice)
    saved = {
        each: to_text(rows, separator).encode() if separator else excel("xlsx", Sheet=rows)
        for each, rows in files.items()
    }
    if dice.random() < 0.2:
        saved[name] = saved[name][: dice.randrange(len(saved[name]))]
    status, _, said = warehouse.run("load", *command.split(), warehouse.files(saved), status=None)
    errors = [line for line in said.splitlines() if not line.startswith("Warning")]
    if errors[0].startswith("Error"):
        assert (status, len(errors)) == (1, 1), said
        assert " Error:" not in said, "DuckDB's own words mean nothing to a user"
    else:
        assert "Read " in said
