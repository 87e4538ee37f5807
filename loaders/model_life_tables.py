"""A family of model life tables: nLx by age, for a range of life expectancies."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import polars as pl

from .errors import InputError, NotAnInputError
from .files.header import Header, find_header
from .files.sheets import open_sheets
from .files.sources import Source, find_sources
from .tidy import LISTS, age_columns, with_spans

FEMALE = ["2", "f", "female"]
E0_TOLERANCE_YEARS = 1


@contextmanager
def open_model_life_tables(path: Path) -> Iterator[tuple[Source, pl.DataFrame]]:
    """The file, and one row for each `life_expectancy`, with the lists of a series."""
    for source in find_sources([path], lambda name, share: None):
        try:
            for sheet in open_sheets(source):
                if header := find_header(sheet, lambda keys: {"e0", "age"} <= set(keys), None):
                    yield source, _read(header)
                    return
        except NotAnInputError:
            continue
    raise InputError(path, "model life tables need the columns e0, age and Lx")


def _read(header: Header) -> pl.DataFrame:
    source, person_years = header.sheet.source, header.find_person_years()
    if person_years is None:
        raise InputError(header, "the column Lx is missing")
    required = {"e0": header.require("e0"), "age": header.require("age"), "value": person_years}
    block = header.read(required | {"sex": header.find("sex"), "family": header.find("type")})
    block = block.filter(block.text("sex").str.to_lowercase().is_in(FEMALE).fill_null(True))
    if block.text("family").n_unique() != 1:
        raise InputError(source, "must hold the female tables of one family; keep one `type`")

    cells = block.numbers("e0", "value").with_columns(*age_columns(block, "age"))
    cells = with_spans(cells, ["e0"], last_is_open=pl.lit(True)).sort("e0", "age")
    radix = 10 ** (pl.col("value").sum() / pl.col("e0")).log10().round().over("e0")
    tables = cells.with_columns(pl.col("value") / radix).group_by("e0", maintain_order=True)
    family = tables.agg(*LISTS).rename(LISTS | {"e0": "life_expectancy"})
    if family["ages"].n_unique() != 1:
        raise InputError(source, "the model life tables do not all have the same age groups")
    error = (pl.col("cells").list.sum() - pl.col("life_expectancy")).abs()
    wrong = family.filter(~(error <= E0_TOLERANCE_YEARS).fill_null(False))
    if len(wrong):
        raise InputError(source, f"Lx does not sum to e0 in the table for e0 = {wrong[0, 0]}")
    return family
