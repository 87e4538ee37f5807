"""A custom table's rows as series."""

from collections.abc import Iterator

import polars as pl

from ..errors import NotAnInputError
from ..files.block import Block
from ..files.header import Header
from ..files.labels import parse_sex, tidy_name
from ..files.sheets import Sheet
from ..options import CustomOptions
from ..tidy import (
    PLACE_AND_TIME,
    Dataset,
    Measure,
    Table,
    age_columns,
    combine,
    location_frame,
    period_columns,
    to_series,
    with_spans,
)
from .columns import VALUES, find_columns, find_custom_header
from .units import fertility_per_woman, with_radix_1

MEASURES = {
    "population": Measure.POPULATION,
    "person_years": Measure.PERSON_YEARS,
    "mx": Measure.DEATH_RATE,
}
# Outside these ages, a blank rate means no births; inside them, it is a missing cell.
CHILDBEARING_AGES = (15, 44)


def read_custom(options: CustomOptions, sheet: Sheet) -> list[Table]:
    header = find_custom_header(sheet, options)
    if header is None:
        return []
    columns = find_columns(header, options)
    survivors = header.names.index("lx") if "lx" in header.names else None
    block = header.read(
        {"survivors": None if survivors in columns.values() else survivors} | columns
    )

    name_column = "location" if "location" in columns else "location_code"
    code_column = "location_code" if "location_code" in columns else "location"
    places = pl.DataFrame(
        {
            "location_code": block.labels(code_column, _parse_name, pl.String),
            "location": block.labels(name_column, _parse_name, pl.String),
        }
    )
    rows = _rows(block, places["location_code"], [name for name in VALUES if name in columns])
    if not len(rows):
        raise NotAnInputError("both sexes")
    series = combine(sheet.source, _series(rows, header, options))
    locations = location_frame(places.with_columns(is_country=False, authority=0))
    return [Table(sheet.source, Dataset(options.dataset, "custom"), len(block), locations, series)]


def _parse_name(label: str) -> str:
    if not label:
        raise ValueError("names no location")
    return tidy_name(label)


def _rows(block: Block, codes: pl.Series, values: list[str]) -> pl.DataFrame:
    sex = block.labels("sex", parse_sex, pl.String) if "sex" in block.cells else pl.lit("female")
    rows = pl.DataFrame(
        [codes, *period_columns(block, "year"), *block.numbers(*values, "survivors")]
    )
    rows = rows.with_columns(variant=pl.lit("estimates"), sex=sex)
    if "age" in block.cells:
        keys = [*PLACE_AND_TIME, "sex"]
        # A bare last age is open, unless the file marks its open groups or is only a part.
        is_whole = ~pl.col("is_open").any() & (pl.col("age").min().over(keys) == 0)
        rows = with_spans(rows.with_columns(*age_columns(block, "age")), keys, is_whole)
    return rows.filter(pl.col("sex") != "both")


def _series(rows: pl.DataFrame, header: Header, options: CustomOptions) -> Iterator[pl.DataFrame]:
    for (sex,), of_sex in rows.group_by("sex"):
        for name in MEASURES:
            if name in rows:
                cells = of_sex.with_columns(value=name)
                if name == "person_years":
                    cells = with_radix_1(cells, header, options.radix)
                yield to_series(cells, MEASURES[name], sex)

    women = rows.filter(sex="female")
    if "asfr" in rows:
        cells, measure = fertility_per_woman(
            _fertility_cells(women), header, options.fertility_unit, "tfr" in rows
        )
        yield to_series(cells, measure, "both")
    if "tfr" in rows:
        # Beside rates, a TFR is only checked against: it never stands in for them.
        sets_level = options.fertility_unit == "percent"
        measure = Measure.TOTAL_FERTILITY if sets_level else Measure.PUBLISHED_TFR
        yield to_series(_one_a_period(women, "tfr"), measure, "both")
    if "sex_ratio_at_birth" in rows:
        yield to_series(_one_a_period(women, "sex_ratio_at_birth"), Measure.SEX_RATIO, "both")


def _fertility_cells(women: pl.DataFrame) -> pl.DataFrame:
    rate, age = pl.col("asfr"), pl.col("age")
    is_recorded = rate.is_not_null().any().over(PLACE_AND_TIME)
    means_no_births = ~age.is_between(*CHILDBEARING_AGES) & is_recorded
    return women.with_columns(
        value=pl.when(means_no_births).then(rate.fill_null(0)).otherwise(rate),
        span=pl.col("span").fill_null(pl.col("span").max().over(PLACE_AND_TIME)),
    )


def _one_a_period(women: pl.DataFrame, name: str) -> pl.DataFrame:
    """A value repeated down the ages. Two different ones stay, and are reported as duplicates."""
    return women.select(*PLACE_AND_TIME, value=name).unique(maintain_order=True)
