"""Population momentum in DuckDB.

`connect` and `register` are the whole Python interface; the subpackages are private.
"""

from .udfs import register
from .warehouse.store.connection import connect
from .warehouse.store.release import VERSION

__all__ = ["connect", "register"]
__version__ = VERSION
