"""The plane of stable and nonstable momentum: its extent, hyperbolas and labels.

Vega-Lite cannot keep labels apart, so they are placed here, in pixels.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

import numpy as np

from ....udfs.arrays import Floats
from ...store.sql_files import Record
from .style import FONT_SIZE, HEIGHT, WIDTH

TOTALS = (1.0, 1.5)
MARGIN = 0.1
LEADER_LENGTHS = (12, 26, 44, 70)
LETTER_WIDTH = 0.56 * FONT_SIZE
PIXELS = np.array([WIDTH, HEIGHT])
# Beside the point first, then at its corners.
DIRECTIONS = np.array([(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, -1), (1, -1), (-1, 1)])


def _coordinates(points: Sequence[Record]) -> Floats:
    return np.array([(point["stable"], point["nonstable"]) for point in points]).reshape(-1, 2)


def _point(coordinates: Floats) -> Record:
    return {"stable": round(float(coordinates[0]), 4), "nonstable": round(float(coordinates[1]), 4)}


@dataclass(frozen=True)
class Plane:
    low: Floats
    high: Floats

    @classmethod
    def around(cls, points: Sequence[Record]) -> Self:
        """Wide enough for both hyperbolas, which pass through (1, 1) and near (1.25, 1.25)."""
        coordinates = np.vstack([_coordinates(points), (1, 1), (1.25, 1.25)])
        low, high = coordinates.min(axis=0), coordinates.max(axis=0)
        margin = MARGIN * (high - low)
        return cls(np.maximum(low - margin, low / 2), high + margin)

    def guides(self) -> dict[str, list[Record]]:
        """The data `corners`, which fixes the axes, and `hyperbolas`."""
        hyperbolas = []
        for total in TOTALS:
            first, last = (
                max(self.low[0], total / self.high[1]),
                min(self.high[0], total / self.low[1]),
            )
            stable = np.linspace(first, last, 20)
            hyperbolas += [
                _point(xy) | {"total": total} for xy in np.column_stack([stable, total / stable])
            ]
        return {"corners": [_point(self.low), _point(self.high)], "hyperbolas": hyperbolas}

    def labels(
        self, wanted: Sequence[tuple[Record, str]], points: Sequence[Record], are_joined: bool
    ) -> list[Record]:
        """Label the hyperbolas, then as many of `wanted` as fit, in order."""
        hyperbolas = self.guides()["hyperbolas"]
        curves = [self._pixels([p for p in hyperbolas if p["total"] == total]) for total in TOTALS]
        marks = self._pixels(points)
        ink = np.vstack([_traced(marks) if are_joined else marks, *map(_traced, curves)])
        taken: list[tuple[Floats, Floats]] = []
        labels = []

        def place(anchors: Floats, text: str, must_show: bool, has_leader: bool = False) -> None:
            half = np.array([len(text) * LETTER_WIDTH, FONT_SIZE]) / 2
            distances = LEADER_LENGTHS if has_leader else (6,)
            offsets = np.vstack([DIRECTIONS * (half + distance) for distance in distances])
            centres = (anchors[:, None] + offsets).reshape(-1, 2)
            is_free = ((centres >= half) & (centres <= PIXELS - half)).all(axis=1)
            for centre, other_half in taken:
                is_free &= (np.abs(centres - centre) > half + other_half + 2).any(axis=1)
            for centre, other_half in taken if has_leader else ():
                leaders = np.linspace(anchors[0], centres, 20)
                is_free &= (np.abs(leaders - centre) > other_half).any(axis=2).all(axis=0)
            covered = (np.abs(centres[:, None] - ink) < half + 3).all(axis=2).sum(axis=1)
            if not must_show:  # nor may it stand nearer to another point than to its own
                beyond_box = np.maximum(np.abs(centres[:, None] - marks) - half, 0)
                nearest = marks[np.hypot(*beyond_box.T).argmin(axis=0)]
                is_free &= (nearest == anchors).all(axis=1)
            best = np.where(is_free, covered, np.inf).argmin()
            if is_free[best] and (must_show or not covered[best]):
                taken.append((centres[best], half))
                label = self._at(centres[best]) | {"text": text}
                if has_leader:
                    edge = np.clip(anchors[0], centres[best] - half, centres[best] + half)
                    label |= self._at(anchors[0], "point_") | self._at(edge, "edge_")
                labels.append(label)

        for curve, total in zip(curves, TOTALS, strict=True):
            place(curve[2:], f"total = {total}", must_show=True)
        for point, text in wanted:
            place(self._pixels([point]), text, must_show=not are_joined, has_leader=not are_joined)
        return labels

    def _at(self, pixels: Floats, prefix: str = "") -> Record:
        point = _point(self.low + pixels / PIXELS * (self.high - self.low))
        return {prefix + name: value for name, value in point.items()}

    def _pixels(self, points: Sequence[Record]) -> Floats:
        pixels: Floats = (_coordinates(points) - self.low) / (self.high - self.low) * PIXELS
        return pixels


def _traced(vertices: Floats) -> Floats:
    """A line as points about five pixels apart."""
    pieces = (np.linspace(a, b, int(np.hypot(*(b - a)) / 5) + 2) for a, b in pairwise(vertices))
    return np.vstack([vertices, *pieces])
