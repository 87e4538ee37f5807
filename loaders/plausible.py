"""Values that cannot be what their heading says. One odd series is a slip, which the checks
report; a table in which most are odd holds something else."""

from collections.abc import Callable

import numpy as np
import polars as pl
from numpy.typing import NDArray

from .errors import InputError
from .tidy import COUNTS_AT_A_DATE, Measure, Table

Floats = NDArray[np.float64]
SERIES_SAMPLED = 25


def _is_no_population(ages: Floats, spans: Floats, cells: Floats) -> str | None:
    per_year = (cells / spans)[:-1]
    young, old = per_year[(ages[:-1] >= 5) & (ages[:-1] < 40)], per_year[ages[:-1] >= 65]
    if len(young) and len(old):
        # A retirement county has up to eight times as many old as young, but thins out at last.
        ratio = np.median(old) / np.median(young)
        if ratio > 25 or (ratio > 5 and old[-1] >= old.max() > 1.5 * old[0]):
            return "rise steeply with age, as deaths and death rates do"
    if ages[0] > 0 and 0 < cells.max() < 1 and ages[-1] < 60 and len(cells) > 3:
        return "are fractions at the ages of childbearing, as fertility rates are"
    if ages[0] == 0 and cells[0] == 100_000 and (np.diff(cells) < 0).all() and len(cells) > 9:
        return "fall from exactly 100,000, as a life table's survivors do"
    return None


def _is_no_person_years(ages: Floats, spans: Floats, cells: Floats) -> str | None:
    if ages[0] == 0 and len(cells) > 9 and cells[0] == 1 > cells[1]:
        return "start at exactly the radix, as survivors (lx) do"
    return None


OBJECTIONS: dict[str, Callable[[Floats, Floats, Floats], str | None]] = {
    **dict.fromkeys(COUNTS_AT_A_DATE, _is_no_population),
    Measure.PERSON_YEARS: _is_no_person_years,
}


def refuse_mislabelled(table: Table) -> None:
    if not table.series:
        return
    samples = (part.gather_every(len(part) // SERIES_SAMPLED + 1) for part in table.series)
    for (measure, _), series in pl.concat(samples).group_by("measure", "sex", maintain_order=True):
        if object_to := OBJECTIONS.get(measure):
            lists = series.select("ages", "spans", "cells").iter_rows()
            with np.errstate(all="ignore"):
                causes = [object_to(*np.array(each, dtype=float)) for each in lists]
            if causes.count(None) < len(causes) / 2:
                advice = "; name the column with --column" if table.dataset.kind == "custom" else ""
                cause = f"the values taken for {measure} {next(filter(None, causes))}"
                raise InputError(table.source, cause + advice)
