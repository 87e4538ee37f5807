"""What else stands among the numbers: flags, totals, unknown ages and groups within groups."""

from dataclasses import replace

import polars as pl

from ..files.block import Block
from ..files.labels import MAX_AGE
from ..tidy import PLACE_AND_TIME
from .rows import ABSENT
from .vocabulary import OPEN_ENDED, TOTAL, UNKNOWN

SERIES = [*PLACE_AND_TIME, "sex"]
# Eurostat's letters, and the usual marks. Not k or m, which may be units.
FLAG = r"(\d)(\s*[bcdeinprsuz]{1,3}|\s*f|\s*\(\w{1,2}\)|\s*\[[\w ]{1,8}\]|\s*[*†‡¹²³⁴-⁹]+)$"
NOT_AVAILABLE = r"(?i)^(:\s*[a-z]{0,3}|not (applicable|available)|\[[zx]\]|\x00)$"
SUPPRESSED = r"(?i)^(suppressed|unreliable|missing|n\.?p\.?|[xcs*†]|\[c\]|<\s*\d+)$"


def numbers(block: Block, names: list[str]) -> pl.DataFrame:
    """A suppressed cell is NaN, since a blank one may mean that nobody gave birth."""
    text = pl.col(names).str.strip_chars()
    plain = (
        pl.when(text.str.contains(SUPPRESSED))
        .then(pl.lit("nan"))
        .when(~text.str.contains(NOT_AVAILABLE))
        .then(text.str.replace(FLAG, "$1"))
    )
    cells = block.cells.with_columns(plain.name.keep() if len(names) > 1 else plain.alias(names[0]))
    return replace(block, cells=cells).numbers(*names)


def of_measure(rows: pl.DataFrame, block: Block, name: str) -> pl.DataFrame:
    return rows.with_columns(value=name).filter(block.cells[name].ne_missing(ABSENT))


def by_age(cells: pl.DataFrame, are_counts: bool) -> pl.DataFrame:
    """One cell for each age. Counts are held against their total, and take in the unknown ages."""
    age, value = pl.col("age"), pl.col("value")
    apart = cells.filter(age.is_in([TOTAL, UNKNOWN]))
    cells = _finest(_with_open_ends(cells.filter(~age.is_in([TOTAL, UNKNOWN]))))
    if not are_counts or apart.is_empty():
        return cells
    given = apart.group_by(SERIES).agg(
        total=value.filter(age == TOTAL).fill_nan(None).max(),
        unknown=value.filter(age == UNKNOWN).fill_nan(None).sum(),
    )
    known, unknown, total = (
        value.fill_nan(None).sum().over(SERIES),
        pl.col("unknown"),
        pl.col("total"),
    )
    # A total may leave the unknown ages out, and each cell may have been rounded.
    error = pl.min_horizontal((known + unknown - total).abs(), (known - total).abs())
    rounding = pl.min_horizontal(pl.len().over(SERIES) / 2, total / 1000)
    return cells.join(given, SERIES, how="left", maintain_order="left").with_columns(
        value=value * (1 + unknown / known).fill_nan(1).fill_null(1),
        unknown_share=(unknown / (known + unknown)).fill_nan(None),
        total_error=((error - rounding).clip(0) / total).fill_nan(None),
    )


def _with_open_ends(cells: pl.DataFrame) -> pl.DataFrame:
    """Eurostat's open group begins wherever a country's closed ones end."""
    age, span, is_given = pl.col("age"), pl.col("span"), pl.col("value").is_not_null()
    if not (cells["age"] == OPEN_ENDED).any():
        return cells
    end = (age + span).filter(is_given & (age >= 0)).max().over(SERIES)
    return cells.with_columns(
        age=pl.when(age == OPEN_ENDED).then(end).otherwise(age),
        span=pl.when(age != OPEN_ENDED).then(span),
    ).drop_nulls("age")


def _finest(cells: pl.DataFrame) -> pl.DataFrame:
    """Of groups within groups, such as 15 and 15-19, the finest that have values."""
    age, end, is_given = pl.col("age"), pl.col("end"), pl.col("value").is_not_null()
    cells = cells.with_columns(end=(age + pl.col("span")).fill_null(MAX_AGE))
    grid = cells.select("age", "end").unique().sort("age", "end")
    if (grid["age"].shift(-1) >= grid["end"]).all():
        return cells.drop("end")
    given = cells.filter(is_given)
    starts = given.select(*SERIES, end=age, goes_on=True).unique()
    given = given.join(starts, [*SERIES, "end"], how="left", maintain_order="left")
    # Infants beside 0-4 are only an aside, as no group goes on from them.
    alike = [*SERIES, "age"]
    best = pl.coalesce(end.filter("goes_on").min().over(alike), end.max().over(alike))
    kept = pl.concat([given.filter(end == best).drop("goes_on"), cells.filter(~is_given)])
    kept = kept.sort(*alike, ~is_given, "end")
    kept = kept.with_columns(reach=pl.when(is_given).then(end).otherwise(0).cum_max().over(SERIES))
    is_within = pl.col("reach").shift().over(SERIES) >= end
    is_hidden = (
        pl.when(is_given)
        .then(is_within.fill_null(False) & (age > age.shift().over(SERIES)))
        .otherwise((pl.col("reach") > age) | (end > end.min().over(alike)))
    )
    return kept.filter(~is_hidden).drop("end", "reach")
