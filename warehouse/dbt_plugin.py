"""A dbt-duckdb plugin. In profiles.yml: `plugins: [{module: popmomentum.warehouse.dbt_plugin}]`."""

from dbt.adapters.duckdb.plugins import BasePlugin
from duckdb import DuckDBPyConnection

from ..udfs import register


class Plugin(BasePlugin):  # type: ignore[misc]  # dbt is optional, so mypy cannot see the base
    def configure_connection(self, conn: DuckDBPyConnection) -> None:
        register(conn)
