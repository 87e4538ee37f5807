"""From stored inputs to stored results, for the locations in the temporary table `stale`."""

from duckdb import DuckDBPyConnection

from ..store.schema import STORE
from ..store.sql_files import build, build_stage, column, insert_frame, literal
from .workbench import OnProgress, judged_batches, open_bench, take

DERIVED_TABLES = ("results", "five_year_results", "findings", "gaps")


def mark_all_stale(warehouse: DuckDBPyConnection) -> None:
    places = f"SELECT DISTINCT dataset, location_code FROM {STORE}.series"
    warehouse.execute(f"CREATE OR REPLACE TEMP TABLE stale AS {places}")


def refresh(warehouse: DuckDBPyConnection, on_progress: OnProgress) -> int:
    """Returns how many country-periods were checked."""
    delete_results(warehouse, "stale")
    checked = 0
    for bench in judged_batches(warehouse, on_progress):
        checked += column(bench, "SELECT count(*) FROM periods")[0]
        build_stage(bench, "assemble/4_results")
        build_stage(bench, "assemble/5_five_years")
        _store(warehouse, bench, *DERIVED_TABLES)
    refresh_groups(warehouse)
    return checked


def refresh_groups(warehouse: DuckDBPyConnection) -> None:
    """Pool again the user's groups that have a stale member."""
    build(warehouse, "refresh/stale_members")
    groups = "(SELECT DISTINCT dataset, group_name AS location_code FROM stale_members)"
    delete_results(warehouse, groups)
    warehouse.execute(
        f"""INSERT INTO {STORE}.locations BY NAME
        SELECT *, location_code AS location, false AS is_country, 0 AS authority
        FROM {groups} ANTI JOIN {STORE}.locations USING (dataset, location_code)"""
    )
    for dataset in column(warehouse, "SELECT DISTINCT dataset FROM stale_members"):
        of_dataset = f"WHERE dataset = {literal(dataset)}"
        inputs = take(
            warehouse,
            settings=f"FROM {STORE}.datasets {of_dataset}",
            members=f"FROM stale_members {of_dataset}",
            stored_results=f"""FROM {STORE}.results
                SEMI JOIN stale_members USING (dataset, location_code) {of_dataset}""",
        )
        with open_bench(inputs) as bench:
            build_stage(bench, "pool")
            build_stage(bench, "assemble/5_five_years")
            _store(warehouse, bench, "results", "five_year_results", "gaps")


def delete_results(warehouse: DuckDBPyConnection, places: str) -> None:
    """`places` is a relation with `dataset` and `location_code`."""
    for table in DERIVED_TABLES:
        warehouse.execute(
            f"""DELETE FROM {STORE}.{table} AS stored USING {places} AS places
            WHERE stored.dataset = places.dataset AND stored.location_code = places.location_code"""
        )


def _store(warehouse: DuckDBPyConnection, bench: DuckDBPyConnection, *tables: str) -> None:
    for table in tables:
        insert_frame(warehouse, f"{STORE}.{table}", bench.table(table).to_arrow_table())
