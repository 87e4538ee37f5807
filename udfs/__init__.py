"""The Leslie engine in batched NumPy, and its Arrow wrappers for DuckDB. Private."""

from contextlib import suppress

import duckdb


def register(connection: duckdb.DuckDBPyConnection) -> None:
    """Add popmomentum's SQL functions to a connection. Calling it twice is harmless."""
    # Imported here, so that `import popmomentum` costs no more than `import duckdb`.
    from .functions import FUNCTIONS

    # Functions belong to the database, so another connection may have added them already.
    present = connection.execute("SELECT list(DISTINCT function_name) FROM duckdb_functions()")
    names = set(present.fetchall()[0][0])
    for function in FUNCTIONS:
        if function.name not in names:
            with suppress(duckdb.CatalogException):
                function.add_to(connection)
