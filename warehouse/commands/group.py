"""`group add`, `group list` and `group remove`."""

from pathlib import Path
from typing import Annotated

import typer

from ..pipeline.opening import open_to_read, open_to_write
from ..store.connection import DEFAULT_DB
from ..store.sql_files import column, read_sql, records
from ..words import count
from .common import Db, OutputOption, new_app, require_name, say, show

app = new_app("Define regions of your own.\n\nExample: popmomentum group add Benelux BEL NLD LUX")

Name = Annotated[str, typer.Argument(help="The group's name and code.", callback=require_name)]


@app.command()
def add(
    name: Name,
    members: Annotated[
        list[str] | None, typer.Argument(help="Places, by ISO3, code or name.")
    ] = None,
    db: Db = DEFAULT_DB,
    dataset: Annotated[str | None, typer.Option(help="Pool in this dataset only.")] = None,
    file: Annotated[Path | None, typer.Option(help="More members, one a line.")] = None,
) -> None:
    """Pool places into one aggregate that follows later loads, or define a group anew.

    Example: popmomentum group add Nordics DNK FIN ISL NOR SWE
    """
    from ..pipeline import groups

    members = [*(members or []), *(groups.read_members(file) if file else [])]
    if not members:
        raise typer.BadParameter("give the members, or --file", param_hint="MEMBERS")
    with open_to_write(db) as connection:
        groups.add(connection, name, members, dataset)
        periods, gaps, warnings = (
            column(connection, f"SELECT count(*) FROM {view} WHERE location_code = ?", [name])[0]
            for view in ("momentum", "gaps", "findings")
        )
    say(f"{name}: {count(periods, 'period')} pooled; {count(gaps, 'gap')} for want of a member.")
    if warnings:
        say(f"{count(warnings, 'warning')}: see the view findings.")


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
