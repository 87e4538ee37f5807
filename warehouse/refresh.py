"""From stored inputs to stored results, for the locations in the temporary table `stale`."""

from collections.abc import Callable, Iterator

from duckdb import DuckDBPyConnection

from ..udfs.regroup import REGROUP
from .checks.judge import Judge
from .checks.suites import CHECKS
from .schema import STORE
from .sql_files import build, column, read_sql

OnProgress = Callable[[str, float], None]

# The relations in `queries/refresh`, each after those that it reads.
STEPS = {
    "scoped_series": "TABLE",
    "inputs": "TABLE",
    "input_readings": "TABLE",
    "usable": "VIEW",
    "periods": "TABLE",
    "scalars": "TABLE",
    "recorded_fertility": "TABLE",
    "modelled_fertility": "TABLE",
    "period_fertility": "TABLE",
    "life_tables": "TABLE",
    "populations": "TABLE",
    "assembled": "TABLE",
    "men": "TABLE",
    "structure_readings": "TABLE",
    "mortality_readings": "TABLE",
    "population_readings": "TABLE",
    "diagnostics": "TABLE",
}
DERIVED_TABLES = ("results", "five_year_results", "findings", "gaps")


def mark_all_stale(connection: DuckDBPyConnection) -> None:
    connection.execute(
        f"CREATE OR REPLACE TEMP TABLE stale AS SELECT DISTINCT dataset, location_code FROM {STORE}.series"
    )


def judge_batches(
    connection: DuckDBPyConnection, judge: Judge, on_progress: OnProgress
) -> Iterator[int]:
    """Yields each batch's number of periods, while its `assembled` and `verdicts` are in place."""
    prepare(connection)
    build(connection, "refresh/batches")
    batches = connection.execute("SELECT DISTINCT dataset, batch FROM batches ORDER BY ALL")
    for done, (dataset, batch) in enumerate(found := batches.fetchall()):
        _set_scope(connection, dataset, f"FROM batches WHERE batch = {batch}")
        for step, (name, kind) in enumerate(STEPS.items()):
            on_progress(dataset, (done + step / len(STEPS)) / len(found))
            build(connection, f"refresh/{name}", kind)
        judge.write_verdicts(connection, f"{dataset} {batch + 1}")
        yield column(connection, "SELECT count(*) FROM periods")[0]


def refresh(connection: DuckDBPyConnection, on_progress: OnProgress) -> int:
    """Returns how many country-periods were checked."""
    checked = 0
    for periods in judge_batches(connection, Judge(), on_progress):
        delete_results(connection, "scope")
        connection.execute(read_sql("refresh/store_results"))
        _store_five_year(connection)
        checked += periods
    refresh_groups(connection)
    return checked


def refresh_groups(connection: DuckDBPyConnection) -> None:
    """Pool again the user's groups that have a stale member. Needs `prepare`."""
    build(connection, "refresh/stale_groups")
    for dataset in column(connection, "SELECT DISTINCT dataset FROM stale_groups"):
        _set_scope(connection, dataset, "FROM stale_groups")
        delete_results(connection, "scope")
        build(connection, "refresh/group_periods")
        _store_derived(connection, "pooled", "results")
        connection.execute(read_sql("refresh/store_group_gaps"))
        _store_five_year(connection)


def prepare(connection: DuckDBPyConnection) -> None:
    """Define what the SQL in `queries/refresh` calls, once for a connection."""
    REGROUP.add_to(connection)
    connection.execute(read_sql("refresh/helpers"))
    # Steps that skip unsound inputs take their bounds from the checks, so that the two agree.
    for check in CHECKS:
        bounds = "{'low': ?::DOUBLE, 'high': ?::DOUBLE}"
        connection.execute(f"SET VARIABLE {check.name} = {bounds}", [check.low, check.high])


def delete_results(connection: DuckDBPyConnection, places: str) -> None:
    """`places` is a relation with `dataset` and `location_code`."""
    for table in DERIVED_TABLES:
        connection.execute(
            f"""DELETE FROM {STORE}.{table} AS stored USING {places} AS places
            WHERE stored.dataset = places.dataset AND stored.location_code = places.location_code"""
        )


def _set_scope(connection: DuckDBPyConnection, dataset: str, places: str) -> None:
    """`settings` is the one dataset in hand, and `scope` its locations in hand."""
    create = "CREATE OR REPLACE TEMP TABLE"
    connection.execute(f"{create} settings AS FROM {STORE}.datasets WHERE dataset = ?", [dataset])
    connection.execute(
        f"{create} scope AS SELECT dataset, location_code FROM ({places}) WHERE dataset = ?",
        [dataset],
    )


def _store_five_year(connection: DuckDBPyConnection) -> None:
    _store_derived(connection, "five_year", "five_year_results")


def _store_derived(connection: DuckDBPyConnection, schedules: str, table: str) -> None:
    build(connection, f"refresh/{schedules}")
    connection.execute(read_sql("refresh/store_derived").format(schedules=schedules, table=table))
