"""Opening a warehouse of any release. An older one gains its new results on the way."""

import os
from functools import partial

from duckdb import DuckDBPyConnection

from ..store import connection


def _fill(warehouse: DuckDBPyConnection, old_format: int) -> None:
    from .upgrade import fill_in_growth

    if old_format < 2:
        fill_in_growth(warehouse)


open_to_read = partial(connection.open_to_read, fill=_fill)
open_to_write = partial(connection.open_to_write, fill=_fill)
open_copy = partial(connection.open_copy, fill=_fill)


def connect(path: str | os.PathLike[str], read_only: bool = False) -> DuckDBPyConnection:
    """Open a DuckDB file with popmomentum's SQL functions registered.

    A warehouse that an older release wrote is upgraded, unless it is opened read-only.
    """
    return connection.connect(path, read_only, _fill)
