"""A kind of picture and a selection, as a Vega-Lite specification with its data."""

from operator import itemgetter
from typing import Any

from .across_places import histogram_chart, scatter_chart
from .one_place import PATH_YEARS, ages_chart, path_chart
from .over_time import arc_chart, line_rows, swirl_chart, swirl_data
from .plane import Plane
from .selection import Selection


def draw(kind: str, selection: Selection, year: int | None, annual: bool) -> dict[str, Any]:
    if kind in ("arc", "swirl"):
        return _over_time(kind, selection, annual)
    if kind in ("scatter", "histogram"):
        return _across_places(kind, selection, selection.require_year(year))
    place = selection.places[0]
    year = selection.require_year(year, place)
    words = f"{place.location}, {year}", selection.source_line({selection.dataset})
    if kind == "path":
        rows = selection.unnest("momentum_path", place, year, PATH_YEARS)
        return with_data(path_chart(*words), rows=rows)
    return with_data(ages_chart(*words), rows=selection.unnest("momentum_by_age", place, year))


def with_data(chart: dict[str, Any], **datasets: object) -> dict[str, Any]:
    return chart | {"datasets": chart.get("datasets", {}) | datasets}


def _over_time(kind: str, selection: Selection, annual: bool) -> dict[str, Any]:
    for place in selection.places:
        selection.require_year(None, place)
    rows = selection.over_time([place.location_code for place in selection.places], annual)
    source_line = selection.source_line({row["source"] for row in rows})
    if kind == "arc":
        return with_data(arc_chart(source_line), lines=line_rows(rows))
    return with_data(swirl_chart(source_line), **swirl_data(rows))


def _across_places(kind: str, selection: Selection, year: int) -> dict[str, Any]:
    rows, source_line = selection.across_places(year), selection.source_line({selection.dataset})
    if kind == "histogram":
        return with_data(histogram_chart(rows, f"Total momentum, {year}", source_line), points=rows)
    codes = {place.location_code for place in selection.places}
    named = [row for row in rows if row["location_code"] in codes] or [
        pick(rows, key=itemgetter(k))
        for k in ("total", "stable", "nonstable")
        for pick in (min, max)
    ]
    wanted = {row["location_code"]: (row, row["location"]) for row in named}
    plane = Plane.around(rows)
    labels = plane.labels(list(wanted.values()), rows, are_joined=False)
    chart = scatter_chart(rows, f"Stable and nonstable momentum, {year}", source_line)
    return with_data(chart, points=rows, labels=labels, **plane.guides())
