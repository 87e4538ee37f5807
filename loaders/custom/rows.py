"""A table on its way to long rows, with its columns still numbered."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import polars as pl

from ..files.block import Block
from ..files.header import Header
from ..files.labels import squash
from ..options import CustomOptions, flag

ABSENT = "\0"
"""In place of a cell, where a measure has no column for that sex or year."""


@dataclass(frozen=True)
class Rows:
    """The block's columns are named by their numbers in the header."""

    header: Header
    block: Block
    named: Mapping[str, int]
    """What flags or the layout itself have settled."""
    flags: frozenset[str]

    def column(self, number: int) -> pl.Series:
        return self.block.text(str(number))


def rows_of(header: Header, block: Block, names: list[str], columns: list[pl.Series]) -> Rows:
    numbers = [str(i) for i in range(len(names))]
    cells = pl.DataFrame(dict(zip(["line", *numbers], columns, strict=True)))
    block = replace(block, cells=cells, headings=dict(zip(numbers, names, strict=True)))
    return Rows(replace(header, names=names), block, {}, frozenset())


def find_heading_number(names: list[str], heading: str) -> list[int]:
    exact = [i for i, name in enumerate(names) if name == heading]
    return exact or [i for i, name in enumerate(names) if squash(name) == squash(heading) != ""]


def column_flags(mapped: Iterable[str], options: CustomOptions) -> list[str]:
    return [flag("column", f"{name}={options.columns[name]}") for name in mapped]
