"""Copies of the views for other tools: a DuckDB snapshot, a workbook, or a folder of files."""

from collections.abc import Callable
from pathlib import Path

from duckdb import DuckDBPyConnection

from ....udfs import register
from ...errors import WarehouseError
from ...store.atomic import replacing
from ...store.connection import is_warehouse, open_to_read
from ...store.sql_files import read_sql, records
from . import folder, snapshot, workbook
from .folder import FileType
from .views import View


def export(warehouse: Path, out: Path, file_type: FileType | None) -> int:
    """Returns the number of views written."""
    writers: dict[str, Callable[[DuckDBPyConnection, list[View], Path], None]]
    writers = {".duckdb": snapshot.write, ".xlsx": workbook.write}
    _refuse_warehouses(warehouse, out)
    with open_to_read(warehouse) as connection:
        register(connection)
        views = [View(**row) for row in records(connection, read_sql("publish/views"))]
        if file_type:
            folder.write(connection, views, out, file_type)
        else:
            with replacing(out) as draft:
                writers[out.suffix.lower()](connection, views, draft)
                # A dashboard's log of changes to the old snapshot must not reach the new one.
                Path(f"{out}.wal").unlink(missing_ok=True)
    return len(views)


def _refuse_warehouses(warehouse: Path, out: Path) -> None:
    if not out.is_file():
        return
    if warehouse.exists() and out.samefile(warehouse):
        raise WarehouseError(f"{out} is the warehouse itself: choose another --out")
    if is_warehouse(out):
        raise WarehouseError(f"{out} is another warehouse, not a snapshot: choose another --out")
