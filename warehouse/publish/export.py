"""Copies of the views for other tools: a DuckDB snapshot, a workbook, or a folder of files."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any, Literal

import duckdb
from duckdb import DuckDBPyConnection

from ...udfs import register
from ..errors import WarehouseError
from ..store.atomic import replacing
from ..store.connection import create_file, is_warehouse, open_to_read
from ..store.schema import MACROS, STORE, VIEWS, define_macro
from ..store.sql_files import identifier, literal, read_sql, records, result_names, result_rows
from .output import to_json, write_rows

FileType = Literal["parquet", "csv"]
EXCEL_ROWS = 1_048_576
EXCEL_SHEET_NAME_LENGTH = 31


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


def export(warehouse: Path, out: Path, file_type: FileType | None) -> int:
    """Returns the number of views written."""
    writers: dict[str, Callable[[DuckDBPyConnection, list[View], Path], None]]
    writers = {".duckdb": _write_snapshot, ".xlsx": _write_workbook}
    _refuse_warehouses(warehouse, out)
    with open_to_read(warehouse) as connection:
        register(connection)
        views = [View(**row) for row in records(connection, read_sql("publish/views"))]
        if file_type:
            _write_folder(connection, views, out, file_type)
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


@contextmanager
def _naming_failures(view: View) -> Iterator[None]:
    try:
        yield
    except (duckdb.ProgrammingError, duckdb.DataError) as error:
        cause = str(error).splitlines()[0]
        raise WarehouseError(f"the view {view.name} fails: mend or drop it. {cause}") from error


def _write_snapshot(connection: DuckDBPyConnection, views: list[View], draft: Path) -> None:
    """Each view's rows become a table. Shipped views stay views, over those tables."""
    connection.execute(f"ATTACH {literal(create_file(draft).absolute())} AS _snapshot (READ_WRITE)")
    try:
        for schema in {STORE, *(view.schema for view in views)}:
            connection.execute(f"CREATE SCHEMA IF NOT EXISTS _snapshot.{identifier(schema)}")
        for view in views:
            with _naming_failures(view):
                table = view.snapshot_table
                connection.execute(f"CREATE TABLE _snapshot.{table} AS FROM {view.qualified}")
    finally:
        connection.execute("DETACH _snapshot")

    with duckdb.connect(draft.absolute()) as snapshot:
        for view in views:
            kind = "VIEW" if view.is_shipped else "TABLE"
            if view.is_shipped:
                snapshot.execute(f"CREATE VIEW {view.qualified} AS FROM {view.snapshot_table}")
            comments = {f"{kind} {view.qualified}": view.comment} | {
                f"COLUMN {view.qualified}.{identifier(c['name'])}": c["comment"]
                for c in view.columns
            }
            for target, comment in comments.items():
                if comment:
                    snapshot.execute(f"COMMENT ON {target} IS {literal(comment)}")
        for macro in MACROS:
            define_macro(snapshot, macro)
        snapshot.execute("CHECKPOINT")


def _safe_names(views: list[View], length: int, taken: set[str]) -> Iterator[tuple[View, str]]:
    """Names for files and sheets: without path or formula characters, and each one once."""
    for number, view in enumerate(views, 1):
        full = view.name if view.schema == "main" else f"{view.schema}_{view.name}"
        name = re.sub(r"[^\w -]", "_", full)[:length]
        if name.lower() in taken:
            name = f"{name[: length - 5]}_{number}"
        taken.add(name.lower())
        yield view, name


def _write_folder(
    connection: DuckDBPyConnection, views: list[View], folder: Path, file_type: FileType
) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for view, name in _safe_names(views, 100, set()):
        with _naming_failures(view), replacing(folder / f"{name}.{file_type}") as draft:
            if file_type == "parquet":
                connection.sql(f"FROM {view.qualified}").write_parquet(str(draft.absolute()))
            else:
                names = result_names(connection.execute(f"FROM {view.qualified}"))
                with draft.open("w", encoding="utf-8", newline="") as file:
                    write_rows(file, names, result_rows(connection), "csv")


def _write_workbook(connection: DuckDBPyConnection, views: list[View], draft: Path) -> None:
    import xlsxwriter

    options = {"constant_memory": True, "nan_inf_to_errors": True}
    with xlsxwriter.Workbook(draft, options) as workbook:
        sheets = list(_safe_names(views, EXCEL_SHEET_NAME_LENGTH, {"about"}))
        sources = connection.execute("SELECT dataset, citation, licence FROM datasets").fetchall()
        about = [
            *(("(source)", name, "; ".join(filter(None, credit))) for name, *credit in sources),
            *(
                (name, column["name"], column["comment"])
                for view, name in sheets
                for column in [{"name": "(sheet)", "comment": view.comment}, *view.columns]
            ),
        ]
        _write_sheet(workbook, "about", ["sheet", "column", "meaning"], iter(about))
        for view, name in sheets:
            with _naming_failures(view):
                names = result_names(connection.execute(f"FROM {view.qualified}"))
                _write_sheet(workbook, name, names, result_rows(connection))


def _write_sheet(
    workbook: Any, name: str, names: list[str], rows: Iterator[tuple[Any, ...]]
) -> None:
    sheet = workbook.add_worksheet(name)
    sheet.freeze_panes(1, 0)
    bold = workbook.add_format({"bold": True})
    for column, heading in enumerate(names):
        sheet.set_column(column, column, max(len(heading) + 2, 24 if name == "about" else 12))
        sheet.write_string(0, column, heading, bold)
    for number, row in enumerate(rows, 1):
        if number == EXCEL_ROWS:
            raise WarehouseError(f"{name} has more rows than Excel holds: use --format parquet")
        for column, value in enumerate(row):
            match value:
                case bool() | int() | float() | Decimal() | None:
                    sheet.write(number, column, value)
                case list() | dict():
                    sheet.write_string(number, column, to_json(value))
                case _:  # `write` would take text that begins with = for a formula
                    sheet.write_string(number, column, str(value))
