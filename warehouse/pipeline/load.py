"""One load: ingest, recompute and check, in one transaction."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from duckdb import DuckDBPyConnection

from ...loaders.tidy import Table
from ...loaders.walk import Skipped
from ..errors import WarehouseError
from ..store.connection import open_to_write
from ..store.schema import STORE
from ..store.sql_files import column, read_sql, records
from ..store.status import read_status
from .ingest import Ingested, ingest, set_fertility_pattern, set_model_life_tables
from .outcome import Loaded, describe_findings, describe_skipped
from .refresh import refresh
from .workbench import OnProgress


@dataclass(frozen=True)
class LoadSettings:
    strict: bool = False
    fertility_pattern: str | None = None
    """None keeps what the dataset has."""
    model_life_tables: Path | None = None
    variants: frozenset[str] = frozenset()
    """Those that the user asked for by name, and so must be found."""


def load(
    path: Path, tables: Iterable[Table | Skipped], settings: LoadSettings, on_progress: OnProgress
) -> Loaded:
    with open_to_write(path, create=True) as connection:
        ingested = ingest(connection, tables)
        _refuse_empty_load(connection, ingested, settings)
        for dataset in ingested.datasets:
            if settings.fertility_pattern:
                set_fertility_pattern(connection, dataset, settings.fertility_pattern)
            if settings.model_life_tables:
                set_model_life_tables(connection, dataset, settings.model_life_tables)

        connection.execute(f"CREATE TEMP TABLE earlier_findings AS FROM {STORE}.findings")
        checked = refresh(connection, on_progress)
        findings = records(connection, read_sql("ingest/findings_of_load"))
        if settings.strict and (errors := [f for f in findings if f["severity"] == "error"]):
            lines = describe_findings(errors)
            raise WarehouseError(
                "\n".join(["--strict refuses this load; nothing changed.", *lines])
            )

        return Loaded(ingested, checked, read_status(connection, ingested.datasets), findings)


def _refuse_empty_load(
    connection: DuckDBPyConnection, ingested: Ingested, settings: LoadSettings
) -> None:
    if not ingested.files:
        skipped = describe_skipped(ingested.skipped) or ["There are no files."]
        raise WarehouseError(f"nothing here is an input for this command. {skipped[0]}")
    if not settings.variants:
        return
    found = column(connection, f"SELECT DISTINCT variant FROM {STORE}.series")
    if absent := sorted(settings.variants - set(found)):
        raise WarehouseError(
            f"no file holds the variant {absent[0]!r}: check --variant, or add the "
            "OtherVariants files (or tfrprojHigh.txt and its like)"
        )
