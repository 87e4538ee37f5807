"""Where a table's header stands, in one row or two, or on the command line."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, zip_longest
from typing import NamedTuple

from ..files.header import Header
from ..files.labels import squash
from ..files.sexes import SEX_BY_LABEL
from ..files.sheets import SPACES, Sheet
from ..options import CustomOptions
from .vocabulary import CELLS, dimension_of, name_of


class Heading(NamedTuple):
    header: Header
    bands: list[str]
    """For each column, the cell above its name that spans it."""


def find_heading(sheet: Sheet, options: CustomOptions) -> Heading | None:
    """`--header` serves the files that have as many columns."""
    return _find(sheet, options) or (
        _find(sheet, replace(options, header=())) if options.header else None
    )


def _find(sheet: Sheet, options: CustomOptions) -> Heading | None:
    for separator in sheet.separators:
        rows = [(line, _trimmed(cells)) for line, cells in sheet.head(separator)]
        rows = [(line, cells) for line, cells in rows if cells]
        title: list[str] = []
        for (line, cells), (next_line, below) in pairwise([*rows, (0, [])]):
            bands = [""] * len(cells)
            if separator in (",", ";") and any("\t" in cell and "\\" in cell for cell in cells):
                break
            if options.header:
                is_header = len(cells) == len(options.header) and _is_data(cells)
                line, names = line - 1, list(options.header)
            elif _is_band(cells, below, options):
                is_header, line, (names, bands) = True, next_line, _joined(cells, below)
            else:
                # Any sentence splits at spaces, so there the next line must be a row of the table.
                has_rows = separator != SPACES or (len(below) == len(cells) and _is_data(below))
                is_header, names = has_rows and _is_header(cells, options), cells
            if is_header:
                header = Header(sheet, separator, line, names, title, options.decimal_mark)
                return Heading(header, bands)
            title.append(" ".join(filter(None, cells)))
    return None


def packed_names(name: str) -> Iterator[str]:
    """Eurostat's first column holds several, and ends with the name of what runs across."""
    for each in name.split(",") if "\\" in name else [name]:
        first = re.split(r"[\\/:]", each)[0].strip()
        yield first if name_of(first) and not name_of(each) else each


def _trimmed(cells: list[str]) -> list[str]:
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _is_data(cells: list[str]) -> bool:
    return any(re.fullmatch(r"[-+]?[\d.,]*\d(e[-+]?\d+)?", cell, re.IGNORECASE) for cell in cells)


def _is_name(cell: str, options: CustomOptions) -> bool:
    mapped = map(squash, options.columns.values())
    return bool(name_of(cell)) or squash(cell) in (
        *CELLS,
        "male",
        "males",
        "men",
        *filter(None, mapped),
    )


def _is_header(cells: list[str], options: CustomOptions) -> bool:
    cells = [name for cell in cells for name in packed_names(cell)]
    names = {name_of(cell) or cell for cell in cells if _is_name(cell, options)}
    across = [cell for cell in cells if dimension_of(cell)]
    # `SEX, Females` is a line of a title.
    if len(cells) == 2 and name_of(cells[0]) == "sex":
        return False
    return len(names) >= 2 or (
        bool(names - {"population"}) and len(across) >= (1 if options.holds else 3)
    )


def _is_band(upper: list[str], lower: list[str], options: CustomOptions) -> bool:
    """The lower row repeats itself, under cells of the upper that span several columns."""

    def meaningful(cells: list[str]) -> list[str]:
        return [
            cell
            for cell in cells
            if _is_name(cell, options) or squash(cell) in SEX_BY_LABEL or dimension_of(cell)
        ]

    spans = len(set(upper) - {""}) < max(len(upper), len(lower)) - (upper[0] == "")
    repeats = len(meaningful(lower)) - len(set(meaningful(lower)))
    is_wordy = len(meaningful(lower)) > len([cell for cell in lower if cell]) / 2
    return (
        spans
        and len(set(meaningful(upper))) >= 2
        and is_wordy
        and repeats >= 2
        and any(_is_name(cell, options) for cell in upper + lower)
    )


def _joined(upper: list[str], lower: list[str]) -> tuple[list[str], list[str]]:
    """A name that stands in the upper row alone is no band."""
    names, bands, band = [], [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        band = above or band
        names.append(below or above)
        bands.append(band if below else "")
    return names, bands
