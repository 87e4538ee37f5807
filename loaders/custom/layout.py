"""Any layout as long rows: one for each place, year, sex and age."""

from collections import defaultdict
from dataclasses import replace

from ..errors import NotAnInputError
from ..files.labels import tidy_name
from ..options import CustomOptions, flag
from .across import labels_across, unpivoted
from .headers import Heading, packed_names
from .holds import with_held_measure
from .rows import Rows, column_flags, find_heading_number, rows_of
from .vocabulary import KEYS, name_of


def long_rows(heading: Heading, options: CustomOptions) -> Rows:
    header, bands = heading
    block = header.read({str(i): i for i in range(len(header.names))})
    first, *others = packed_names(header.names[0])
    cells = [block.cells[str(i)] for i in range(len(header.names))]
    if others:
        packed = cells[0].str.split(",").list
        cells[:1] = [packed.get(i, null_on_oob=True) for i in range(len(others) + 1)]
    names = [first, *others, *(next(packed_names(name)) for name in header.names[1:])]
    rows = rows_of(header, block, names, [block.cells["line"], *cells])

    mapped = _mapped(names, options)
    rows = replace(rows, named=mapped, flags=frozenset(column_flags(mapped, options)))
    labels = labels_across(rows, [""] * len(others) + bands, options)
    return _picked(
        unpivoted(rows, labels, options) if labels else with_held_measure(rows, options), options
    )


def _mapped(names: list[str], options: CustomOptions) -> dict[str, int]:
    found = {name: find_heading_number(names, each) for name, each in options.columns.items()}
    return {name: numbers[0] for name, numbers in found.items() if len(numbers) == 1}


def _picked(rows: Rows, options: CustomOptions) -> Rows:
    """The rows that `--where` keeps. Values for one column are alternatives."""
    wanted = defaultdict(list)
    for heading, value in options.where:
        wanted[heading].append(value)
    for heading, values in wanted.items():
        if numbers := find_heading_number(rows.header.names, heading):
            cells = rows.column(numbers[0])
            if name_of(heading) in KEYS:  # merged cells
                cells = cells.fill_null(strategy="forward")
            cells = cells.fill_null("")
            labels = {
                tidy_name(cell).casefold(): cell for cell in cells.unique(maintain_order=True)
            }
            found = {v: v if v in cells else labels.get(tidy_name(v).casefold()) for v in values}
            if all(cell is None for cell in found.values()):
                shown = ", ".join(list(labels.values())[:8])
                raise NotAnInputError(f"no row for --where {heading}={values[0]}, only {shown}")
            block = replace(rows.block, cells=rows.block.cells.with_columns(cells))
            heeded = {
                flag("where", f"{heading}={value}") for value in values if found[value] is not None
            }
            is_kept = cells.is_in([cell for cell in found.values() if cell is not None])
            rows = replace(rows, block=block.filter(is_kept), flags=rows.flags | heeded)
    return rows
