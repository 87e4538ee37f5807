"""Population momentum in DuckDB.

`connect` and `register` are the whole Python interface; the subpackages are private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .warehouse.store.release import VERSION

if TYPE_CHECKING:
    from .udfs import register
    from .warehouse.pipeline.opening import connect

__all__ = ["connect", "register"]
__version__ = VERSION

_MODULES = {"connect": ".warehouse.pipeline.opening", "register": ".udfs"}


def __getattr__(name: str) -> object:
    """Each name is imported when first used, so that the command starts with nothing loaded."""
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_MODULES[name], __name__), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
