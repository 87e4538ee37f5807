"""`group add`, `group list` and `group remove`."""

from typing import Annotated

import typer

from ..store.connection import open_to_read, open_to_write
from ..store.sql_files import column, read_sql, records
from ..words import count
from .common import DEFAULT_DB, Db, OutputOption, new_app, require_name, say, show

app = new_app("Define regions of your own.\n\nExample: popmomentum group add Benelux BEL NLD LUX")

Name = Annotated[str, typer.Argument(help="The group's name and code.", callback=require_name)]


@app.command()
def add(
    name: Name,
    members: Annotated[list[str], typer.Argument(help="Places, by ISO3, code or name.")],
    db: Db = DEFAULT_DB,
    dataset: Annotated[str | None, typer.Option(help="Pool in this dataset only.")] = None,
) -> None:
    """Pool places into one aggregate that follows later loads, or define a group anew.

    Example: popmomentum group add Nordics DNK FIN ISL NOR SWE
    """
    from ..pipeline import groups

    with open_to_write(db) as connection:
        groups.add(connection, name, members, dataset)
        periods, gaps = (
            column(connection, f"SELECT count(*) FROM {view} WHERE location_code = ?", [name])[0]
            for view in ("momentum", "gaps")
        )
    say(f"{name}: {count(periods, 'period')} pooled; {count(gaps, 'gap')} for want of a member.")


@app.command("list")
def list_groups(db: Db = DEFAULT_DB, output: OutputOption = "table") -> None:
    """Show the groups and their members.

    Example: popmomentum group list
    """
    with open_to_read(db) as connection:
        groups = records(connection, read_sql("status/groups"))
    show(groups, output)
    if not groups:
        say("No group is defined.")


@app.command()
def remove(name: Name, db: Db = DEFAULT_DB) -> None:
    """Remove a group. Its members stay.

    Example: popmomentum group remove Nordics
    """
    from ..pipeline import groups

    with open_to_write(db) as connection:
        groups.remove(connection, name)
    say(f"Removed {name}.")
