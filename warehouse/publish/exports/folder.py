"""A Parquet or CSV file for each view."""

from pathlib import Path
from typing import Literal

from duckdb import DuckDBPyConnection

from ...store.atomic import replacing
from ...store.sql_files import result_names, result_rows
from ..output import write_rows
from .views import View, naming_failures, safe_names

FileType = Literal["parquet", "csv"]


def write(
    connection: DuckDBPyConnection, views: list[View], folder: Path, file_type: FileType
) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for view, name in safe_names(views, 100, set()):
        with naming_failures(view), replacing(folder / f"{name}.{file_type}") as draft:
            if file_type == "parquet":
                connection.sql(f"FROM {view.qualified}").write_parquet(str(draft.absolute()))
            else:
                names = result_names(connection.execute(f"FROM {view.qualified}"))
                with draft.open("w", encoding="utf-8", newline="") as file:
                    write_rows(file, names, result_rows(connection), "csv")
