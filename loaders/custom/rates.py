"""Named columns as series in standard units. Counts stay counts until they meet their population,
which may come in another file."""

from collections.abc import Iterator

import polars as pl

from ..errors import InputError
from ..files.block import Block
from ..files.header import Header
from ..options import CustomOptions, FertilityUnit
from ..tidy import PLACE_AND_TIME, Measure, to_series
from . import life_tables
from .cells import SERIES, by_age, of_measure
from .vocabulary import TOTAL

COUNTS = {"population": Measure.POPULATION, "deaths": Measure.DEATHS, "exposure": Measure.EXPOSURE}
FERTILITY_DIVISORS = {"per-100": 100, "per-1000": 1_000}
# Outside these ages, a blank rate means no births; inside them, it is a missing cell.
CHILDBEARING_AGES = (15, 44)
DAUGHTERS = "daughters only"

age, span, value = pl.col("age"), pl.col("span"), pl.col("value")


class Rates:
    """`facts` say which units were found."""

    def __init__(
        self, header: Header, block: Block, rows: pl.DataFrame, options: CustomOptions
    ) -> None:
        self._header, self._block, self._rows, self._options = header, block, rows, options
        self.facts: list[str] = []

    def series(self) -> Iterator[pl.DataFrame]:
        for name in (name for name in COUNTS if name in self._rows):
            yield self._series(by_age(self._of_each_sex(name), are_counts=True), COUNTS[name])
        yield from self._mortality()
        yield from self._fertility()
        # Beside rates, a TFR is only checked against: it never stands in for them.
        sets_level = self._options.fertility_unit == "percent"
        tfr = Measure.TOTAL_FERTILITY if sets_level else Measure.PUBLISHED_TFR
        for name, measure in (("tfr", tfr), ("sex_ratio_at_birth", Measure.SEX_RATIO)):
            if name in self._rows:
                # A value repeated down the ages. Two that differ are reported as duplicates.
                cells = self._of_women(name).select(*PLACE_AND_TIME, "value")
                yield to_series(cells.unique(maintain_order=True), measure, "both")

    def _series(
        self, cells: pl.DataFrame, measure: Measure, sex: str | None = None
    ) -> pl.DataFrame:
        return to_series(cells.with_columns(value.fill_nan(None)), measure, sex, keeps_period=True)

    def _of_each_sex(self, name: str) -> pl.DataFrame:
        return of_measure(self._rows, self._block, name).filter(
            pl.col("sex").is_in(["female", "male"])
        )

    def _of_women(self, name: str) -> pl.DataFrame:
        cells = of_measure(self._rows, self._block, name)
        return cells.filter(sex="female" if cells.filter(sex="female")["value"].count() else "both")

    def _mortality(self) -> Iterator[pl.DataFrame]:
        for name in self._sources_of_mortality():
            cells = life_tables.with_all_columns(by_age(self._of_each_sex(name), are_counts=False))
            if cells.is_empty():
                continue
            if name == "mx":
                yield self._series(life_tables.death_rates(cells), Measure.DEATH_RATE)
            else:
                yield self._series(self._person_years(cells, name), Measure.PERSON_YEARS)

    def _sources_of_mortality(self) -> list[str]:
        """Published rates make lx and qx needless, and stay beside nLx to be held against it.
        A lone open rate only closes a table."""
        names = [name for name in life_tables.SOURCES if name in self._rows]
        if "mx" in names and 2 * self._rows["mx"].count() > self._rows[names[0]].count():
            return [name for name in names if name in ("person_years", "mx")]
        return names[:1]

    def _person_years(self, cells: pl.DataFrame, name: str) -> pl.DataFrame:
        if name != "person_years":
            return life_tables.from_survival(cells, self._header, name, self._block.headings[name])
        given = self._options.radix
        radices = cells.select(life_tables.radix(given).unique().drop_nulls().sort())
        self.facts.append(f"radix {', '.join(f'{each:,g}' for each in radices[:3, 0])}")
        return life_tables.published(cells, self._header, given)

    def _fertility(self) -> Iterator[pl.DataFrame]:
        unit = self._options.fertility_unit
        derivation = pl.lit(DAUGHTERS if unit == "daughters" else None, pl.String)
        if "asfr" in self._rows:
            self.facts.append(
                f"fertility {'of daughters' if unit == 'daughters' else unit.replace('-', ' ')}"
            )
            cells = _with_closed_ends(by_age(self._of_women("asfr"), are_counts=False))
            cells, measure = _per_woman(cells, self._header, unit, "tfr" in self._rows)
            yield self._series(cells.with_columns(derivation=derivation), measure, "both")
        if "births" not in self._rows:
            return
        births = of_measure(self._rows, self._block, "births")
        if "age" in births and births.filter(age >= 0)["value"].count():
            cells = _with_closed_ends(by_age(_of_all_children(births), are_counts=True))
            cells = cells.with_columns(derivation=derivation)
            yield self._series(cells, Measure.BIRTHS_BY_AGE, "both")
        else:
            totals = births.filter(age == TOTAL) if "age" in births else births
            totals = totals.select(*SERIES, "value").drop_nulls("value")
            if not (totals["sex"] == "male").any():  # then the sex is the table's, not the child's
                totals = totals.with_columns(
                    sex=pl.lit("female" if unit == "daughters" else "both")
                )
            yield self._series(totals, Measure.BIRTHS)


def _of_all_children(births: pl.DataFrame) -> pl.DataFrame:
    """Beside the mother's age, a sex is the child's if boys have numbers of their own."""
    girls, boys, both = (births.filter(sex=sex) for sex in ("female", "male", "both"))
    if both["value"].count():
        return both
    if not boys["value"].sum() or boys["value"].equals(girls["value"]):
        return girls
    total = pl.when(value.count() == 2).then(value.sum())
    by_mother = pl.concat([girls, boys]).group_by(*PLACE_AND_TIME, "age", "span").agg(value=total)
    return by_mother.with_columns(sex=pl.lit("both"))


def _with_closed_ends(women: pl.DataFrame) -> pl.DataFrame:
    """`Under 20` and `45+` are as wide as the groups beside them, and nobody else gives birth."""
    is_recorded = value.is_not_null().any().over(PLACE_AND_TIME)
    means_no_births = ~age.is_between(*CHILDBEARING_AGES) & is_recorded
    is_open_below = (age == 0) & (span > 10)
    inner = span.filter(~is_open_below).drop_nulls()
    cells = women.with_columns(
        value=pl.when(means_no_births).then(value.fill_null(0)).otherwise(value),
        width=inner.mode().min().over(PLACE_AND_TIME).fill_null(5),
    )
    width = pl.col("width")
    beyond = cells.filter(span.is_null() & age.is_between(35, 49)).with_columns(
        age=pl.int_ranges(age + width, 50, width, dtype=pl.Int16), span=width, value=0.0
    )
    closed = cells.with_columns(
        age=pl.when(is_open_below).then(span - width).otherwise(age),
        span=pl.when(is_open_below | span.is_null()).then(width).otherwise(span),
    )
    return pl.concat([closed, beyond.explode("age").drop_nulls("age")], how="vertical_relaxed")


def _per_woman(
    cells: pl.DataFrame, header: Header, unit: FertilityUnit, has_tfr: bool
) -> tuple[pl.DataFrame, Measure]:
    source = header.sheet
    if unit == "percent":
        if not has_tfr:
            cause = (
                "percentages need a tfr column for their level; add one, or map it with --column"
            )
            raise InputError(source, cause)
        return cells, Measure.FERTILITY_PERCENT

    cells = cells.with_columns(value / FERTILITY_DIVISORS.get(unit, 1))
    # One impossible cell is a slip, which the checks report; several in most series are a unit.
    series = cells.group_by(PLACE_AND_TIME, maintain_order=True).agg(
        impossible=(value.fill_nan(0) > 1).sum(), total=value.sum(), highest=value.max()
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
