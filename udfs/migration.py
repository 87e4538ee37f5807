"""The stationary population that constant migrants lead to, at fertility below replacement
(Espenshade, Bouvier and Arthur 1982), and what would hold today's size (Parr 2021)."""

import numpy as np

from .arrays import Floats, over_ages, sum_of_products
from .leslie import Leslie
from .schedules import Schedules


def _first_generation(matrix: Leslie, migrants: Floats) -> Floats:
    """The migrants themselves, of every step so far, who are still alive."""
    settled = migrants.copy()
    for group, survival in enumerate(matrix.survival, 1):
        settled[group] += survival * settled[group - 1]
    settled[matrix.open_group, np.arange(settled.shape[1])] /= 1 - matrix.open_survival
    return settled


def with_constant_migrants(schedules: Schedules, migrants: Floats) -> dict[str, Floats]:
    """The limit is the first generation plus its descendants, F + D · k / (1 - k · NRR), with k
    the level of fertility and D the stationary population of F's own daughters. NaN if none."""
    matrix, nrr, today = Leslie.of(schedules), schedules.nrr, schedules.population_size
    settled = _first_generation(matrix, migrants)
    first = over_ages(settled)
    newborn = sum_of_products(matrix.top_row, settled[: len(matrix.top_row)])
    daughters = newborn / schedules.person_years[0] * schedules.life_expectancy

    size = first + daughters / (1 - nrr)
    size = np.where((nrr < 1) & (daughters >= 0) & (size >= 0), size, np.nan)
    level = (today - first) / (daughters + (today - first) * nrr)
    level = np.where((daughters > 0) & (today > first), level, np.nan)
    yearly = over_ages(migrants) / schedules.age_width
    return {
        "stationary_size": size,
        "holding_migrants": np.where(size > 0, yearly * today / size, np.nan),
        "holding_nrr": level * nrr,
        "holding_grr": level * schedules.age_width * over_ages(schedules.maternity),
    }
