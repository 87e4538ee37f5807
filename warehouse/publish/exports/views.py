"""The views to export, shipped or the user's."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import duckdb

from ...errors import WarehouseError
from ...store.schema import STORE, VIEWS
from ...store.sql_files import identifier


@dataclass(frozen=True)
class View:
    schema: str
    name: str
    comment: str | None
    columns: list[dict[str, Any]]
    """Each with its `name` and `comment`."""

    @property
    def qualified(self) -> str:
        return f"{identifier(self.schema)}.{identifier(self.name)}"

    @property
    def is_shipped(self) -> bool:
        return self.schema == "main" and self.name in VIEWS

    @property
    def snapshot_table(self) -> str:
        return f"{STORE}.{self.name}" if self.is_shipped else self.qualified


@contextmanager
def naming_failures(view: View) -> Iterator[None]:
    try:
        yield
    except (duckdb.ProgrammingError, duckdb.DataError) as error:
        cause = str(error).splitlines()[0]
        raise WarehouseError(f"the view {view.name} fails: mend or drop it. {cause}") from error


def safe_names(views: list[View], length: int, taken: set[str]) -> Iterator[tuple[View, str]]:
    """Names for files and sheets: without path or formula characters, and each one once."""
    for number, view in enumerate(views, 1):
        full = view.name if view.schema == "main" else f"{view.schema}_{view.name}"
        name = re.sub(r"[^\w -]", "_", full)[:length]
        if name.lower() in taken:
            name = f"{name[: length - 5]}_{number}"
        taken.add(name.lower())
        yield view, name
