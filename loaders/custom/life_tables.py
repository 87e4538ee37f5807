"""nLx with radix 1, from whichever columns of a life table there are."""

import polars as pl

from ..errors import InputError
from ..files.header import Header
from .cells import SERIES

SOURCES = ("person_years", "survivors", "qx", "mx")
"""Each gives a whole table; the best comes first."""
COLUMNS = (*SOURCES, "ex", "Tx")
OLDEST_AGE = 100
# A wrong radix shows as a huge loss in the first age group, with none to match in the second.
MAX_FIRST_LOSS = 0.15
MAX_FIRST_TO_SECOND_LOSS = 12

age, span, value, alive = map(pl.col, ["age", "span", "value", "alive"])
dying = alive - alive.shift(-1).over(SERIES)


def with_all_columns(cells: pl.DataFrame) -> pl.DataFrame:
    """`ends_closed` marks a last group from 100 on that is not open, by its label or its qx."""
    absent = {name: pl.lit(None, pl.Float64) for name in COLUMNS if name not in cells}
    cells = cells.with_columns(**absent).sort(*SERIES, "age")
    is_last = age == age.max().over(SERIES)
    is_closed = span.is_not_null() | (pl.col("qx") < 1)
    return cells.with_columns(
        ends_closed=(is_last & (age >= OLDEST_AGE) & is_closed).fill_null(False)
    )


def _closed_off(cells: pl.DataFrame, open_value: pl.Expr) -> pl.DataFrame:
    ends_closed = pl.col("ends_closed")
    note = pl.when(ends_closed.any().over(SERIES)).then(pl.lit("closed off"))
    earlier = pl.col("derivation") if "derivation" in cells else pl.lit(None, pl.String)
    return cells.with_columns(
        value=pl.when(ends_closed).then(open_value).otherwise(value),
        span=pl.when(~ends_closed).then(span),
        derivation=pl.concat_str(earlier, note, separator=", ", ignore_nulls=True).replace(
            "", None
        ),
    )


def death_rates(cells: pl.DataFrame) -> pl.DataFrame:
    return _closed_off(cells, pl.coalesce(1 / pl.col("ex"), value))


def radix(given: float | None) -> pl.Expr:
    """The `lx` at age 0, or else the nearest power of ten above."""
    surviving = value / span
    typical = pl.coalesce(surviving.filter(age < 20).median().over(SERIES), surviving.median())
    power_of_ten = 10 ** (typical.log10() - 1e-3).ceil()
    stated = pl.col("survivors").filter(age == 0).first().over(SERIES)
    return pl.lit(given) if given else pl.coalesce(stated, power_of_ten).fill_nan(1)


def published(cells: pl.DataFrame, header: Header, given_radix: float | None) -> pl.DataFrame:
    # Each later group would be smaller by the same factor.
    falling = value / value.shift().over(SERIES)
    remaining = pl.when(falling < 1).then(value / (1 - falling)).otherwise(value)
    cells = _closed_off(cells, pl.coalesce("Tx", pl.col("survivors") * pl.col("ex"), remaining))
    cells = cells.with_columns(value / radix(given_radix))

    first, second = ((value / span).sort_by(age).get(i, null_on_oob=True) for i in (0, 1))
    groups = cells.filter(age.min().over(SERIES) == 0).unique([*SERIES, "age"])
    most = pl.max_horizontal(MAX_FIRST_LOSS, MAX_FIRST_TO_SECOND_LOSS * (1 - second / first))
    is_suspect = groups.group_by(SERIES).agg(is_suspect=1 - first > most)["is_suspect"]
    if not given_radix and is_suspect.sum() > len(is_suspect) / 2:
        cause = "the radix of person_years is no power of ten; give it, as in --radix 50000"
        raise InputError(header.sheet, cause)
    return cells


def from_survival(cells: pl.DataFrame, header: Header, name: str, heading: str) -> pl.DataFrame:
    """From `survivors` or `qx`: L = n l[x+n] + a d (Preston, Heuveline and Guillot 2001, ch. 3)."""
    is_qx = name == "qx"
    if is_qx and 2 * (cells["value"] > 1).sum() > cells["value"].count():
        raise InputError(header, f"{heading} is above 1, so it is no probability; divide it first")
    cells = cells.with_columns(alive=_alive_by_qx() if is_qx else value / _at_birth(value))
    closed_years = span * (alive - dying) + _years_lived_by_the_dying() * dying
    is_open = span.is_null() | pl.col("ends_closed")
    cells = cells.with_columns(
        value=pl.when(is_open).then(_open_years(is_qx, closed_years)).otherwise(closed_years),
        derivation=pl.lit("from qx" if is_qx else "from lx"),
    )
    if not cells.filter(is_open)["value"].count() and cells["alive"].count():
        what = "probabilities" if is_qx else "survivors, not person-years lived"
        raise InputError(
            header,
            f"{heading} is {what}, and nothing closes its open group; add a column ex, Tx, mx or "
            f"Lx, or, if it does hold nLx, say --column person_years={heading}",
        )
    return _closed_off(cells, value)


def _at_birth(column: pl.Expr) -> pl.Expr:
    return column.first().over(SERIES)


def _alive_by_qx() -> pl.Expr:
    # A blank probability must leave a blank, which a running product would pass over.
    is_known = value.is_not_null() | span.is_null()
    return pl.when(is_known).then((1 - value).cum_prod().shift(fill_value=1).over(SERIES))


def _years_lived_by_the_dying() -> pl.Expr:
    """nax. Deaths lean to the side of a group on which there are more. Children's come early."""
    lean = ((dying.shift(-1) - dying.shift()).over(SERIES) / dying).fill_nan(0).clip(-4, 4)
    return (
        pl.when((age == 0) & (span == 1))
        .then((0.05 + 3 * dying).clip(upper_bound=0.35))
        .when(age == 0)
        .then(pl.min_horizontal(span / 2, 1))
        .when((age == 1) & (span == 4))
        .then(1.5)
        .otherwise(span / 2 + span / 24 * pl.when(age >= 10).then(lean).otherwise(0).fill_null(0))
    )


def _open_years(is_qx: bool, closed_years: pl.Expr) -> pl.Expr:
    """From the first that is there of ex, Tx, the death rate and a last closed group's qx."""
    ex, tx = pl.col("ex"), pl.col("Tx")
    own_radix = _at_birth(tx) / _at_birth(ex) if is_qx else _at_birth(value)
    hazard = pl.when("ends_closed").then(-(1 - pl.col("qx")).log() / span.fill_null(1))
    years = pl.coalesce(alive * ex, tx / own_radix, alive / pl.col("mx"), alive / hazard)
    if not is_qx:
        return years
    # Without lx or ex, Tx has a scale only beside the years below the open age.
    return pl.coalesce(years, closed_years.sum().over(SERIES) * tx / (_at_birth(tx) - tx))
