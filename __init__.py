"""Population momentum in DuckDB.

`connect` and `register` are the whole Python interface; the subpackages are private.
"""

from .udfs import register
from .warehouse.store.connection import connect

__all__ = ["connect", "register"]
__version__ = "0.1.0"
