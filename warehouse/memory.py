"""Python's garbage collector, which only slows large imports and the exit down."""

import atexit
import gc
from collections.abc import Iterator
from contextlib import contextmanager

_owns_process = False


def own_process() -> None:
    """For the command alone: a library must leave its caller's collector as it found it."""
    global _owns_process
    _owns_process = True
    gc.set_threshold(20_000)
    atexit.register(gc.freeze)


@contextmanager
def collector_paused() -> Iterator[None]:
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if _owns_process:
            gc.freeze()  # or the next collection would visit all that was imported
        if was_enabled:
            gc.enable()
