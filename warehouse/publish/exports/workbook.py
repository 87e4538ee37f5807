"""A sheet for each view, and one that explains them."""

from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from ...errors import WarehouseError
from ...store.sql_files import result_names, result_rows
from ..output import to_json
from .views import View, naming_failures, safe_names

EXCEL_ROWS = 1_048_576
EXCEL_SHEET_NAME_LENGTH = 31


def write(connection: DuckDBPyConnection, views: list[View], draft: Path) -> None:
    import xlsxwriter

    options = {"constant_memory": True, "nan_inf_to_errors": True}
    with xlsxwriter.Workbook(draft, options) as workbook:
        sheets = list(safe_names(views, EXCEL_SHEET_NAME_LENGTH, {"about"}))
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
            with naming_failures(view):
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
