"""One offline page: any country's arc and swirl, the world by year, findings and sources."""

from itertools import groupby
from operator import itemgetter
from pathlib import Path

from duckdb import DuckDBPyConnection

from ...store.lookup import require_dataset
from ...store.sql_files import Record, records
from ...store.status import read_status
from .across_places import scatter_chart
from .growth import growth_chart, growth_rows
from .over_time import arc_chart, swirl_chart, swirl_data
from .plane import Plane
from .render import HERE, write_page
from .selection import select

MOST_FINDINGS = 500


def write_report(connection: DuckDBPyConnection, dataset: str | None, out: Path) -> str:
    """Returns the dataset that the report is about."""
    selection = select(connection, [], require_dataset(connection, dataset), None)
    year = selection.require_year(None)
    world = selection.across_places(None)
    places = {row["location_code"]: row for row in world}
    lines = selection.over_time(list(places))
    sources = {row["source"] for row in lines}
    source_line = selection.source_line(sources)
    findings = records(
        connection,
        """SELECT severity, dataset, variant, location, year, message FROM findings
        WHERE dataset IN $sources ORDER BY ALL""",
        {"sources": sorted(sources)},
    )
    plane = Plane.around(world)
    growth = {
        code: list(rows)
        for code, rows in groupby(selection.growth(None), itemgetter("location_code"))
    }
    content = {
        "dataset": selection.dataset,
        "year": year,
        "places": [
            {
                "code": code,
                "name": places[code]["location"],
                "development": places[code]["development"],
                "data": {name: _columns(rows) for name, rows in swirl_data(list(line)).items()},
                "growth": _columns(growth_rows(growth.get(code, []))),
                "sexes": growth[code][0]["sexes"] if code in growth else None,
            }
            for code, line in groupby(lines, itemgetter("location_code"))
        ],
        "world": _columns(world, "location_code", "year", "total", "stable", "nonstable"),
        "worldGuides": plane.guides() | {"labels": plane.labels([], world, are_joined=False)},
        "charts": {
            "arc": arc_chart(source_line),
            "swirl": swirl_chart(source_line),
            "growth": growth_chart(
                "Where growth comes from",
                selection.source_line({selection.dataset}, "Four projections"),
            ),
            "scatter": scatter_chart(
                world, "Stable and nonstable momentum", selection.source_line({selection.dataset})
            ),
        },
        "status": [each.totals for each in read_status(connection, sources)],
        "findings": findings[:MOST_FINDINGS],
        "findingCount": len(findings),
        "sources": [s for s in records(connection, "FROM datasets") if s["dataset"] in sources],
    }
    body, script = ((HERE / f"report.{kind}").read_text("utf-8") for kind in ("html", "js"))
    write_page(out, body, script, content)
    return selection.dataset


def _columns(rows: list[Record], *names: str) -> dict[str, list[object]]:
    """By column, so that names are not repeated in every row."""
    return {name: [row[name] for row in rows] for name in names or (rows[0] if rows else ())}
