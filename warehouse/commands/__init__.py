"""The `popmomentum` command. Each subcommand imports what it needs only when it runs."""

import io
import os
import signal
import sys
import warnings
from collections.abc import Sequence
from typing import Annotated, NoReturn

import duckdb
import typer

from ...loaders.errors import InputError
from ..errors import WarehouseError
from ..store.release import VERSION
from . import admin, group, load, publish, query, start
from .common import new_app, say

INTERRUPTED = 130

app = new_app(
    "Population momentum in DuckDB: how much a population would still grow or shrink if "
    "fertility went to replacement today.\n\nExample: popmomentum demo"
)
app.add_typer(start.app)
app.add_typer(load.app, name="load")
app.add_typer(query.app)
app.add_typer(admin.app)
app.add_typer(group.app, name="group")
app.add_typer(publish.app)


def _show_version(is_wanted: bool) -> None:
    if is_wanted:
        print(f"popmomentum {VERSION}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Only here to hold --version."""


def main(arguments: Sequence[str] | None = None) -> None:
    """Exit status: 0 done, 1 bad data or a failed check, 2 bad usage."""
    if isinstance(sys.stdout, io.TextIOWrapper):  # Windows would pipe names in a legacy code page
        sys.stdout.reconfigure(encoding="utf-8")
    signals: list[int] = []

    def interrupt(number: int, frame: object) -> NoReturn:
        signals.append(number)
        raise KeyboardInterrupt

    handlers = {each: signal.signal(each, interrupt) for each in (signal.SIGINT, signal.SIGTERM)}
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: say(f"Warning: {message}")
            app(arguments, prog_name="popmomentum")
    except BrokenPipeError:  # the reader, such as `head`, has what it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except BaseException as error:
        # DuckDB and Polars turn an interrupt into errors of their own.
        if signals:
            say("Interrupted.")
            sys.exit(INTERRUPTED)
        if not isinstance(error, InputError | WarehouseError | duckdb.Error | OSError):
            raise
        say(*f"Error: {error}".splitlines())
        sys.exit(1)
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
