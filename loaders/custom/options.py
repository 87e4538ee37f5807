"""The options of a custom load, held against the names that exist."""

from dataclasses import replace

from ..options import CustomOptions
from .vocabulary import COLUMN_NAMES, VALUES, name_of, read_period


def checked(options: CustomOptions) -> CustomOptions:
    """With each name in its own spelling, and on the left of its `=`."""
    columns = {}
    for name, heading in options.columns.items():
        if name not in COLUMN_NAMES and heading in COLUMN_NAMES:
            name, heading = heading, name
        columns[_known("--column", name, tuple(COLUMN_NAMES))] = heading
    if options.year is not None:
        try:
            read_period(options.year)
        except ValueError as error:
            raise ValueError(f"--year {options.year} {error}") from error
    holds = options.holds and _known("--holds", options.holds, VALUES)
    return replace(options, columns=columns, holds=holds)


def _known(flag: str, name: str, names: tuple[str, ...]) -> str:
    known = name_of(name)
    if known is None or known not in names:
        raise ValueError(f"NAME in {flag} is one of {', '.join(names)}")
    return known
