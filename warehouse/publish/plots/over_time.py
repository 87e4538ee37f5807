"""The arc and the swirl (Blue and Espenshade 2011, Figures 4-15)."""

from collections import Counter
from itertools import groupby
from operator import itemgetter
from typing import Any

import altair as alt

from ...store.sql_files import Record
from .plane import Plane
from .style import COLOURS, DASHED, DOTTED, GUIDE_COLOUR, SOLID, data, finish

MOST_YEAR_LABELS = 30
STABLE = alt.X("stable:Q", title="Stable momentum", scale=alt.Scale(zero=False, nice=False))
NONSTABLE = alt.Y(
    "nonstable:Q", title="Nonstable momentum", scale=alt.Scale(zero=False, nice=False)
)
TOOLTIP = ["location:N", "year:O", "total:Q", "stable:Q", "nonstable:Q"]


def line_rows(rows: list[Record]) -> list[Record]:
    """Numbered into unbroken strokes. The first projected stroke starts at the last estimate."""
    namesakes = Counter(name for _, name in {(r["location_code"], r["location"]) for r in rows})
    drawn: list[Record] = []
    stroke = 0
    for row in rows:
        name, kind = row["location"], "projection" if row["is_projection"] else "estimate"
        if row["follows_gap"]:
            stroke += 1
        elif kind != drawn[-1]["kind"]:
            stroke += 1
            drawn.append(drawn[-1] | {"stroke": stroke, "kind": kind})
        drawn.append(
            {key: row[key] for key in ("year", "total", "stable", "nonstable")}
            | {"location": name if namesakes[name] == 1 else f"{name} ({row['location_code']})"}
            | {"stroke": stroke, "kind": kind}
        )
    return drawn


def _lines(x: alt.X, y: alt.Y, point_size: int) -> list[Any]:
    colour = alt.Color("location:N", scale=alt.Scale(range=COLOURS), sort=None)
    dash = alt.StrokeDash(
        "kind:N", scale=alt.Scale(domain=["estimate", "projection"], range=[SOLID, DOTTED])
    )
    base = alt.Chart(data("lines")).encode(x=x, y=y, color=colour)
    return [
        base.mark_line(strokeWidth=2).encode(strokeDash=dash, detail="stroke:N", order="year:Q"),
        base.mark_circle(size=point_size, opacity=1).encode(tooltip=TOOLTIP),
    ]


def arc_chart(source_line: str) -> dict[str, Any]:
    year = alt.X(
        "year:Q",
        title="Year",
        axis=alt.Axis(format="d", tickMinStep=1),
        scale=alt.Scale(zero=False, nice=False, padding=8),
    )
    total = alt.Y("total:Q", title="Total momentum", scale=alt.Scale(zero=False))
    level = alt.Chart(alt.InlineData([{"total": 1}])).mark_rule(color=GUIDE_COLOUR).encode(y=total)
    return finish(
        level,
        *_lines(year, total, point_size=10),
        title="Total momentum over time",
        subtitle="Eventual over present number of women, with replacement fertility from that year",
        source_line=source_line,
    )


def plane_layers(*marks: Any) -> list[Any]:
    """The marks between the guides and the labels of `Plane`."""
    corners = alt.Chart(data("corners")).mark_point(opacity=0)
    hyperbolas = alt.Chart(data("hyperbolas")).mark_line(
        color=GUIDE_COLOUR, strokeDash=DASHED, strokeWidth=1, interpolate="monotone"
    )
    labels = alt.Chart(data("labels")).mark_text(baseline="middle", color="#222222")
    return [
        corners.encode(STABLE, NONSTABLE),
        hyperbolas.encode(STABLE, NONSTABLE, detail="total:N"),
        *marks,
        labels.encode(STABLE, NONSTABLE, text="text:N"),
    ]


def swirl_chart(source_line: str) -> dict[str, Any]:
    return finish(
        *plane_layers(*_lines(STABLE, NONSTABLE, point_size=22)),
        title="Stable and nonstable momentum over time",
        subtitle="Their product, close to total momentum, is constant along the dashed curves",
        source_line=source_line,
    )


def swirl_data(rows: list[Record]) -> dict[str, list[Record]]:
    # Each line's ends and extremes matter most, and then years spread evenly along it.
    foremost, others = [], []
    lines = [list(line) for _, line in groupby(rows, itemgetter("location_code"))]
    for line in lines:
        extremes = [
            pick(line, key=itemgetter(k)) for k in ("stable", "nonstable") for pick in (min, max)
        ]
        foremost += [line[0], line[-1], *extremes]
        others += line[:: max(2, len(rows) // MOST_YEAR_LABELS)]
    wanted = {
        (row["location_code"], row["year"]): (row, str(row["year"])) for row in foremost + others
    }
    plane = Plane.around(rows)
    labels = plane.labels(list(wanted.values()), rows, are_joined=True)
    return plane.guides() | {"lines": line_rows(rows), "labels": labels}
