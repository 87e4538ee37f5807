"""The user's own regions, which pool their members' schedules."""

from duckdb import DuckDBPyConnection

from ..errors import WarehouseError
from ..store.lookup import find_places, require_dataset, require_one
from ..store.schema import STORE
from ..store.sql_files import column
from .refresh import delete_results, refresh_groups


def add(connection: DuckDBPyConnection, name: str, members: list[str], dataset: str | None) -> None:
    """Define a group, or define it anew."""
    require_dataset(connection, dataset)
    groups = _names(connection)
    if name in groups:
        remove(connection, name)
    if column(connection, f"FROM {STORE}.locations WHERE ? IN (location_code, iso3)", [name]):
        raise WarehouseError(f"{name} is the code of a loaded place: choose another name")
    codes = {_member_code(connection, member, dataset) for member in members}
    if nested := sorted(codes & set(groups)):
        raise WarehouseError(f"{nested[0]} is a group itself: list its members instead")
    connection.execute(
        f"INSERT INTO {STORE}.group_members SELECT ?, unnest(?), ?", [name, sorted(codes), dataset]
    )
    connection.execute(
        f"""CREATE TEMP TABLE stale AS SELECT dataset, location_code FROM {STORE}.locations
        WHERE coalesce(iso3, location_code) IN ?""",
        [sorted(codes)],
    )
    refresh_groups(connection)


def remove(connection: DuckDBPyConnection, name: str) -> None:
    if name not in (groups := _names(connection)):
        raise WarehouseError(f"there is no group {name!r}; groups: {', '.join(groups) or 'none'}")
    connection.execute(
        f"CREATE OR REPLACE TEMP TABLE removed AS FROM {STORE}.locations WHERE location_code = ?",
        [name],
    )
    delete_results(connection, "removed")
    connection.execute(f"DELETE FROM {STORE}.locations WHERE location_code = ?", [name])
    connection.execute(f"DELETE FROM {STORE}.group_members WHERE group_name = ?", [name])


def _names(connection: DuckDBPyConnection) -> list[str]:
    return column(connection, f"SELECT DISTINCT group_name FROM {STORE}.group_members ORDER BY 1")


def _member_code(connection: DuckDBPyConnection, typed: str, dataset: str | None) -> str:
    """A country goes by ISO3, which is the same in every dataset."""
    places = {p.iso3 or p.location_code: p for p in find_places(connection, typed, dataset)}
    place = require_one(typed, list(places.values()))
    return place.iso3 or place.location_code
