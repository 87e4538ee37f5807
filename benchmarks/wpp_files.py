"""Simulated files with the columns, row counts and compression of WPP 2024's bulk CSVs."""

import sys
from pathlib import Path

import numpy as np
import polars as pl
from isal import igzip

from popmomentum.warehouse.demo.simulate import AGES, SEX_RATIO, YEARS, Country, History, simulate

DISTINCT_HISTORIES = 20
FIRST_YEAR, FIRST_PROJECTED_YEAR = 1950, 2024
OTHER_VARIANTS = 15
PLACE = (
    "SortOrder,LocID,Notes,ISO3_code,ISO2_code,SDMX_code,LocTypeID,LocTypeName,ParentID,Location"
)


def _by_age(ages: list[int], **columns: np.ndarray) -> pl.DataFrame:
    spans = [*np.diff(ages), -1]
    labels = [f"{a}-{a + n - 1}" if n > 0 else f"{a}+" for a, n in zip(ages, spans, strict=True)]
    frame = pl.DataFrame(
        {
            "VarID": 2,
            "Variant": "Medium",
            "Time": np.repeat(YEARS, len(ages)),
            "MidPeriod": np.repeat(YEARS + 0.5, len(ages)),
            "AgeGrp": labels * len(YEARS),
            "AgeGrpStart": np.tile(ages, len(YEARS)),
            "AgeGrpSpan": np.tile(spans, len(YEARS)),
            **{name: values.T.ravel() for name, values in columns.items()},
        }
    )
    return frame.filter(pl.col("Time") >= FIRST_YEAR)


def _life_table(history: History, ages: list[int], sex_id: int, sex: str) -> pl.DataFrame:
    table = "male" if sex == "Male" else "female"
    single = history.person_years[table] * 1e5
    lived = np.add.reduceat(single, ages)
    deaths = np.add.reduceat(single * history.death_rates[table], ages)
    alive, to_live = (np.cumsum(each[::-1], axis=0)[::-1] for each in (deaths, lived))
    dying = deaths / alive
    rates = {"mx": deaths / lived, "qx": dying, "px": 1 - dying, "Sx": lived / lived[0] / 5}
    counts = {"lx": alive, "dx": deaths, "Lx": lived, "Tx": to_live, "ex": to_live / alive}
    columns = {n: v.round(8) for n, v in rates.items()} | {n: v.round(3) for n, v in counts.items()}
    frame = _by_age(ages, **columns, ax=(0.5 - dying / 12).round(6))
    return frame.with_columns(SexID=sex_id, Sex=pl.lit(sex))


def _fertility(history: History, width: int) -> pl.DataFrame:
    ages = list(AGES[::width])
    rates = np.add.reduceat(history.fertility, ages) / width
    medium = _by_age(
        ages,
        ASFR=(rates * 1e3).round(3),
        PASFR=(rates / rates.sum(axis=0) * 100).round(3),
        Births=(rates * np.add.reduceat(history.population["female"], ages) / 1e3).round(3),
    ).filter(pl.col("AgeGrpStart").is_between(*((10, 50) if width == 5 else (15, 49))))
    projected = medium.filter(pl.col("Time") >= FIRST_PROJECTED_YEAR)
    others = (
        projected.with_columns(VarID=3 + i, Variant=pl.lit(f"Scenario {i}"))
        for i in range(OTHER_VARIANTS)
    )
    return pl.concat([medium, *others], how="vertical_relaxed")


def _tables(history: History, width: int) -> dict[str, pl.DataFrame]:
    ages = list(AGES[::width])
    women, men = ((np.add.reduceat(p, ages) / 1e3).round(3) for p in history.population.values())
    population = _by_age(ages, PopMale=men, PopFemale=women, PopTotal=(men + women).round(3))
    indicators = _by_age([0], TFR=history.fertility.sum(axis=0)[None].round(4))
    tables = {
        "Demographic_Indicators_Medium": indicators.select(
            "VarID", "Variant", "Time", "TFR", SRB=SEX_RATIO * 100
        ),
        f"Fertility_by_Age{width}": _fertility(history, width),
    }
    if width == 1:
        return tables | {
            "Population1JanuaryBySingleAgeSex_Medium": population,
            "Life_Table_Complete_Medium_Female": _life_table(history, ages, 2, "Female"),
        }
    sexes = enumerate(["Male", "Female", "Total"], 1)
    abridged = pl.concat(_life_table(history, [0, 1, *ages[1:]], *sex) for sex in sexes)
    return tables | {
        "Population1JanuaryByAge5GroupSex_Medium": population,
        "Life_Table_Abridged_Medium": abridged.sort("Time", maintain_order=True),
    }


def write_files(folder: Path, codes: range, width: int) -> None:
    """A few simulated histories, repeated under the given location codes."""
    folder.mkdir(parents=True, exist_ok=True)
    countries = (
        Country("", 0, "", 1e6 * (1 + i), 1900 + 4 * i, 1915 + 5 * i, 12, 1.5 + i / 30)
        for i in range(min(DISTINCT_HISTORIES, len(codes)))
    )
    histories = [_tables(simulate(country), width) for country in countries]
    for name, first in histories[0].items():
        texts = [tables[name].write_csv(include_header=False).encode() for tables in histories]
        with igzip.open(folder / f"WPP2024_{name}.csv.gz", "wb") as file:
            file.write(f"\ufeff{PLACE},{','.join(first.columns)}\n".encode())
            for code in codes:
                place = f"{code},{code},,,,{code},4,Country/Area,900,Simulated {code},".encode()
                rows = texts[code % len(texts)].rstrip()
                file.write(place + rows.replace(b"\n", b"\n" + place) + b"\n")


if __name__ == "__main__":
    folder, first_code, locations, width = Path(sys.argv[1]), *map(int, sys.argv[2:])
    write_files(folder, range(first_code, first_code + locations), width)
