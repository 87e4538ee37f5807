"""`demo` and `template`."""

import os
from pathlib import Path
from typing import Annotated

import typer

from ..errors import WarehouseError
from .common import DB_VARIABLE, DEFAULT_DB, Db, new_app, progress, say, show
from .summary import describe_load

app = new_app()

DEMO_DB = Path("popmomentum-demo.duckdb")


@app.command()
def demo(db: Db = DEMO_DB) -> None:
    """Load simulated countries and show their momentum. Needs no network.

    Example: popmomentum demo
    """
    from ..demo.run import is_free_for_demo, run_demo

    if db == Path(os.environ.get(DB_VARIABLE, "")) and not is_free_for_demo(db):
        db = DEMO_DB
    if not is_free_for_demo(db):
        raise WarehouseError(f"{db} holds your own data, and the demo stays out: give another --db")
    with progress() as bar:
        loaded, rows = run_demo(db, bar)
    say(*describe_load(loaded), "")
    print("Simulated data. At replacement fertility, women would still multiply by `total`.\n")
    show(rows)
    say(
        "",
        "Look further:",
        f'  popmomentum sql --db "{db}" "FROM momentum_latest"',
        f'  popmomentum plot swirl Latefastia --db "{db}" --out swirl.png',
        "Load real data next:",
        "  popmomentum load un --download 2024",
        "  popmomentum load hmd FOLDER",
    )


@app.command()
def template(
    out: Annotated[Path | None, typer.Option(help="A new .csv file; else it is printed.")] = None,
    db: Db = DEFAULT_DB,
) -> None:
    """Write a small, simulated example of a table for `load custom`.

    Example: popmomentum template --out mine.csv
    """
    from ..demo.layouts import custom_table

    if out is None:
        print(custom_table(), end="")
    elif out.exists():
        raise WarehouseError(f"{out} exists already: choose another --out")
    else:
        out.write_text(custom_table(), encoding="utf-8")
        say(f'Wrote {out}. Load it with: popmomentum load custom "{out}" --dataset mine')
