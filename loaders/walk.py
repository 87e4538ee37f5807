"""The walk from paths to tables, which is the same for every kind of data."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from .errors import NotAnInputError
from .files.sheets import Sheet, open_sheets
from .files.sources import OnRead, Source, find_sources
from .tidy import Table

Reader = Callable[[Sheet], list[Table]]
"""Returns nothing for a sheet that is not in one of its layouts."""


@dataclass(frozen=True)
class Skipped:
    name: str
    reason: str


def read_tables(paths: Iterable[Path], read: Reader, on_read: OnRead) -> Iterator[Table | Skipped]:
    for source in find_sources(paths, on_read):
        yield from _read_source(source, read)


def _read_source(source: Source, read: Reader) -> Iterator[Table | Skipped]:
    is_input, reason = False, "no known layout"
    try:
        for sheet in open_sheets(source):
            for table in read(sheet):
                is_input = True
                yield table
    except NotAnInputError as error:
        reason = str(error)
    if not is_input:
        yield Skipped(source.name, reason)
