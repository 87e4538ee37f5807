"""The columns that a table does not use. None that could change a number is dropped."""

from collections.abc import Collection, Mapping

import polars as pl

from ..errors import InputError
from ..files.block import Block
from ..files.header import TWIN_MARK, Header
from ..files.labels import squash
from ..files.sexes import sexes_in, words_in
from .vocabulary import COLUMN_NAMES, KEYS, VALUES, name_of

MOST_TWINS_DIFFER = 3


def refuse_twins(
    header: Header, block: Block, columns: Mapping[str, int], chosen: Collection[str]
) -> None:
    """A twin is named like a column of values, and holds other values of about their size."""
    for name in (name for name in VALUES if name in columns and name not in chosen):
        heading = header.names[columns[name]]
        for i, other in enumerate(header.names):
            if i not in columns.values() and (
                TWIN_MARK.sub("", other) == heading
                or (_is_named_like(other, heading, name) and _is_of_a_size(block, name, str(i)))
            ):
                cause = f"both {heading} and {other} could be {name}; choose, as in "
                raise InputError(header, f"{cause}--column {name}={heading}")


def _is_named_like(other: str, heading: str, name: str) -> bool:
    if sexes_in(heading) and sexes_in(other) and sexes_in(other) != sexes_in(heading):
        return False
    if name == "population" and not sexes_in(heading) and sexes_in(other):
        return True
    synonyms = {squash(heading), *map(squash, COLUMN_NAMES[name])}
    if name == "population" and sexes_in(heading):
        synonyms = {squash(heading)}
    words = words_in(other)
    phrases = {squash(other), *words, *map(str.__add__, words, words[1:])}
    return name_of(other) in (None, name) and bool(synonyms & phrases)


def _is_of_a_size(block: Block, used: str, other: str) -> bool:
    try:
        (own,), (others,) = block.numbers(used), block.numbers(other)
    except InputError:
        return False
    low, high = sorted([own.sum(), others.sum()])
    return high < MOST_TWINS_DIFFER * low and not own.equals(others)


def refuse_splitters(header: Header, block: Block, columns: Mapping[str, int]) -> None:
    """A splitter, such as urban and rural, is why a place, year and age stands more than once."""
    keys = [name for name in KEYS if name in columns]
    repeated = block.cells.filter(pl.struct(keys).is_duplicated())
    groups = repeated.n_unique(keys)
    # Of a column of codes and one of their labels, the labels tell more.
    splitters = [
        (repeated[str(i)].n_unique(), -repeated[str(i)].str.len_chars().sum(), i)
        for i in range(len(header.names))
        if i not in columns.values() and repeated.n_unique([*keys, str(i)]) > groups
    ]
    # A column with a value for each row only numbers them, and the checks report the duplicates.
    if splitters and min(splitters)[0] <= len(repeated) / 2:
        column = min(splitters)[-1]
        values = repeated[str(column)].unique(maintain_order=True).fill_null("(blank)")
        raise InputError(
            header,
            f"the column {header.names[column]} splits the rows, into {', '.join(values[:4])}; "
            f"keep one kind with --where {header.names[column]}=VALUE, or name it with --column",
        )
