"""The units of a custom table, which are found where that is safe and asked for otherwise."""

import polars as pl

from ..errors import InputError
from ..files.header import Header
from ..options import FertilityUnit
from ..tidy import PLACE_AND_TIME, Measure

FERTILITY_DIVISORS = {"per-woman": 1, "per-100": 100, "per-1000": 1_000, "percent": 1}
# A wrong radix shows as a huge loss in the first age group, with none to match in the second.
MAX_FIRST_LOSS = 0.15
MAX_FIRST_TO_SECOND_LOSS = 12


def _radix() -> pl.Expr:
    """The `lx` at age 0, or else the nearest power of ten above."""
    age, surviving = pl.col("age"), pl.col("person_years") / pl.col("span")
    typical = pl.coalesce(
        surviving.filter(age < 20).median().over(PLACE_AND_TIME), surviving.median()
    )
    power_of_ten = 10 ** (typical.log10() - 1e-3).ceil()
    stated = pl.col("survivors").filter(age == 0).first().over(PLACE_AND_TIME)
    return pl.coalesce(stated, power_of_ten).fill_nan(1)


def radices(rows: pl.DataFrame, radix: float | None) -> list[str]:
    found = [radix] if radix else rows.select(_radix().unique().drop_nulls().sort()).to_series()
    return [f"{each:,g}" for each in found[:3]]


def with_radix_1(cells: pl.DataFrame, header: Header, radix: float | None) -> pl.DataFrame:
    value, age = pl.col("value"), pl.col("age")
    if radix:
        return cells.with_columns(value / radix)
    cells, surviving = cells.with_columns(value / _radix()), value / pl.col("span")

    first, second = (surviving.sort_by(age).get(i, null_on_oob=True) for i in (0, 1))
    groups = cells.filter(age.min().over(PLACE_AND_TIME) == 0).unique([*PLACE_AND_TIME, "age"])
    most = pl.max_horizontal(MAX_FIRST_LOSS, MAX_FIRST_TO_SECOND_LOSS * (1 - second / first))
    is_suspect = groups.group_by(PLACE_AND_TIME).agg(is_suspect=1 - first > most)["is_suspect"]
    if is_suspect.sum() > len(is_suspect) / 2:
        cause = "the radix of person_years is no power of ten; give it, as in --radix 50000"
        raise InputError(header.sheet.source, cause)
    return cells


def fertility_per_woman(
    cells: pl.DataFrame, header: Header, unit: FertilityUnit, has_tfr: bool
) -> tuple[pl.DataFrame, Measure]:
    source, value = header.sheet.source, pl.col("value")
    if unit == "percent":
        if not has_tfr:
            cause = (
                "percentages need a tfr column for their level; add one, or map it with --column"
            )
            raise InputError(source, cause)
        return cells, Measure.FERTILITY_PERCENT

    cells = cells.with_columns(value / FERTILITY_DIVISORS[unit])
    # One impossible cell is a slip, which the checks report; several in most series are a unit.
    series = cells.group_by(PLACE_AND_TIME, maintain_order=True).agg(
        impossible=(value > 1).sum(), total=value.sum(), highest=value.max()
    )
    wrong = series.filter(pl.col("impossible") >= 3)
    if 2 * len(wrong) > series["highest"].count():
        code, year, total, highest = wrong.select("location_code", "year", "total", "highest").row(
            0
        )
        if 99 <= total <= 101:
            found = (
                "sums to 100, so it is in percentages; "
                "add a tfr column and give --fertility-unit percent"
            )
        else:
            found = (
                f"reaches {highest:g}, so it is not per woman; give --fertility-unit per-1000 "
                "if it is per 1,000 women, or per-100 if it is in percent of women"
            )
        raise InputError(source, f"asfr for {code} in {year} {found}")
    return cells, Measure.FERTILITY_RATE
